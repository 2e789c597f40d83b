package shelf

func arrange(books []int, low int, high int) {
	if low < high {
		border := divide(books, low, high)
		arrange(books, low, border-1)
		arrange(books, border+1, high)
	}
}
