module graphs
  real :: shared(10)
contains
  ! Above.
  pure function Total(a, n) result(s)
    real(8), dimension(:), intent(in) :: a
    integer :: k = 1, b(3)
    real, parameter :: eps = 1d-3
    s = 0.5d0 + 1.0_dp
    outer: do i = N, 1, -1
      if (A(i) .gt. shared(i) .and. &   ! why
        & .not. x%seen(i)) exit outer
      if (a(i) /= f(i)) then
        cycle
      else if (iand(k, 1) == 0) then
        call heap%push(b(1:n), key=2)
      else
        p => q
      end if
    end do outer
    do while (k < size(a))
      allocate(b(n), stat=i)
    end do
    do concurrent (i=1:n, j=1:m)
      c(i, j) = real(i, 8) ** 2
    end do
    select case (k)
    case (1, 2)
      return
    case default
      error stop
    end select
    b = [(i, i = 1, n)]
  end function
end module
program main
  print *, total(x, 3)
end
