% Above.
function [d, k] = walk(A, f, ~, varargin)
d = inf(1, n);
seen = zeros(n, m);
q = [];
far = ones(n, 1) * inf;
far = far(end:-1:1);
for i = n:-1:1
    d(i, end) = A(i)' .* g(i) + f(i) - c{i}.w(2)^2;
    q(end + 1) = i;
    q = [q, i];
    q(1) = [];
    A([i j]) = A([j i]);
    if ~any(A(:, 2:end)) && i ~= 1, return; elseif x, error('no'); else, continue; end
end
switch k
    case {1, 2}
        k = @(x) x + 1;
    otherwise
        heap.insert(k);
end
end

function y = twice(x)
if x > 0
    y = 2 * x;
else
    y = 0;
end
end
