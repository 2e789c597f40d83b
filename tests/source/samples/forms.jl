module Sorting
using Random
"""
Documented.
"""
@inline function Base.sort!(v::Vector{T}, lo::Int=1; by=identity)::T where {T<:Real}
    local x = typemax(T)
    @assert lo > 0
    @inbounds for i in lo+1:2:hi, j = n:-1:1
        v[i, end] += 2x^2 ÷ 3
        a, b = b, a .+ b
        x > 1 && break
        0 < x <= n || return nothing
    end
    push!(v, v[end-1], v[2:end], v[:, 1])
end
half(x::T) where T = isodd(x) ? -x : x' >>> 1
function last_value(xs)
    d = fill(Inf, n)
    z = zeros(Int, n)
    q = Int[]
    total = sum(abs.(x) for x in xs if x ≠ 0)
    y = if total ≤ 1
        xs[begin]
    elseif x ∉ q
        throw(DomainError())
    else
        Float64(total) ⊻ 1
    end
    foreach(xs) do x
        y .= x
    end
    try
        f(k = 1)
    catch e
        g()
    finally
        h()
    end
    while n-1 > 1e-3 && !(n + 1 < -(y))
        n -= 1
    end
    while !isempty(q)
        u = popfirst!(q)
    end
    y
end
end
