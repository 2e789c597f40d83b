## Above.
function r = count (x, step = 1)
  persistent calls = 0;
  a = b = r = 0;
  do
    r += x(a++) ** 2; # more
    ++b;
    b--;
  until (! x(a) || b != 1)
  unwind_protect
    printf ("a \" b",
            [a, b](1));
  unwind_protect_cleanup
    done ();
  end_unwind_protect
  for [value, key] = x
    r -= value;
  endfor
  while ((k = next (x)) > 0)
    for (i = 1:k) r *= i; endfor
  endwhile
endfunction
