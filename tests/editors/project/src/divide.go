package shelf

func divide(books []int, low int, high int) int {
	marker := books[high]
	edge := low - 1
	for at := low; at < high; at++ {
		if books[at] <= marker {
			edge++
			books[edge], books[at] = books[at], books[edge]
		}
	}
	books[edge+1], books[high] = books[high], books[edge+1]
	return edge + 1
}
