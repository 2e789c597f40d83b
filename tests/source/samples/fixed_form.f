C     Above.
      SUBROUTINE SCAN(N, A,
     $                K)
      DOUBLE PRECISION A(N, *)
      DATA ONE /1.0D0/
      DO 20 I = 1, N                                                    SCAN0010
      DO 20 J = 1, N
         IF (A(I, J) .EQ. 0) GO TO 20
         K = K +
c        a comment between
     1       DABS(A(I, J))
   20 CONTINUE
   30 CONTINUE
      K = K - 1
      IF (A(K, 1) .LT. 0) GO TO 30
   40 IF (K .GT. 0) THEN
         K = K / 2
         GO TO 40
      END IF
      DO 50 I = 1, N
         IF (K .EQ. I) GOTO 60
   50 K = K + 1
   60 IF (K .LE. 1) GO TO 70
      K = 1
      GO TO 80
   70 K = 2
   80 IF (K) 90, 90, 30
   90 RETURN
      END
      INTEGER FUNCTION NEXT(K)
      NEXT = K + 1
      RETURN
      END
