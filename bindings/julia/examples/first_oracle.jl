# maximise x + 2 y   with x, y >= 0  and, for each k from 0 to 1000,  k x + (1000 - k) y <= 250000 + (k - 500)^2
using OracleLP

side(k) = 250000 + (k - 500)^2

lp = Solver()
add_columns!(lp, [1, 2]; lower = 0)
set_sense!(lp, :maximize)
set_oracle!(lp) do x
    excess, k = maximum((j * x[1] + (1000 - j) * x[2] - side(j), j) for j in 0:1000)
    excess > 0 ? [Row([1, 2], [k, 1000 - k]; upper = side(k))] : Row[]
end
println("status: ", solve!(lp))
optimum = objective(lp)
println("objective: ", numerator(optimum), "/", denominator(optimum))
