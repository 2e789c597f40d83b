subroutine eliminate(n, a, lda, x, y)
  real(8) :: a(lda, *), x(*), y(*)
  real(8), parameter :: one = 1.0_dp, two = 3d0, half = .5
  parameter (zero = 0.0d+0, tol = 1d-8)
  do j = 1, n
    call dswap(n, a(j, 1), lda, a(p, 1), lda)
    call dscal(n - j, one / a(j, j), a(j + 1, j), 1)
    call dger(n - j, n - j, -one, a(j + 1, j), 1, a(j, j + 1), lda, a(j + 1, j + 1), lda)
    call dgemv('T', j - 1, n, two, a(1, 1), lda, x, 1, one, y(2), 1)
    call dcopy(j, a(2, j), 1, x, 1)
    call daxpy(n, half, x(j), 1, a(j, 1), lda)
    s = ddot(j - 1, a(1, j), 1, y, 1) + zero + tol
  end do
  call daxpy(n, s, x, 1, y, 1)
  call dscal(a(1, 1))
end subroutine
