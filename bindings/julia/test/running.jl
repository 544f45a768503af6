# A solve among exceptions, Ctrl-C, tasks and threads.

const HAS_THREADS = Threads.nthreads(:default) + Threads.nthreads(:interactive) > 1

"Runs `work` on another thread than the first, which this task keeps busy until `meanwhile` has returned."
function elsewhere(work, meanwhile = () -> nothing)
    has_started = Threads.Atomic{Bool}(false)
    task = Threads.@spawn (has_started[] = true; work())
    spin_until(has_started)
    meanwhile()
    return fetch(task)
end

function spin_until(flag)
    while !flag[]
        Libc.systemsleep(0.001)
        GC.safepoint()
    end
end

const HAS_REPORTED, PRESSES = Threads.Atomic{Bool}(false), Ref(0)

"At the first report, presses Ctrl-C while the library is on the stack."
function on_progress(::Ptr{Cvoid}, ::Ptr{Cvoid})::Int32
    for _ in 1:(HAS_REPORTED[] ? 0 : PRESSES[])
        @ccall kill(getpid()::Cint, Base.SIGINT::Cint)::Cint
        Libc.systemsleep(0.05)
    end
    HAS_REPORTED[] = true
    return C.OLP_CONTINUE
end

"An LP that takes the library long, with no oracle."
function slow(; presses = 0)
    lp, size = Solver(), 400
    add_columns!(lp, -rand(size); lower = 0)
    foreach(i -> add_row!(lp, Row(1:size, rand(size) .^ 8 .+ 30 .* (1:size .== i); upper = 1)), 1:size)
    HAS_REPORTED[], PRESSES[] = false, presses
    C.olp_set_progress(lp, @cfunction(on_progress, Int32, (Ptr{Cvoid}, Ptr{Cvoid})), C_NULL)
    return lp
end

@noinline culprit(x) = throw(DomainError(1))

"The exception of a solve whose oracle throws, and the frames of each exception that is being handled."
function failure()
    try
        solve!(set_oracle!(culprit, quadrant()))
    catch thrown
        return thrown, stacktrace(catch_backtrace()), sprint(show, current_exceptions())
    end
end

@testset "an oracle's exception keeps its backtrace" begin
    thrown, frames, _ = failure()
    @test thrown isa DomainError && any(frame -> frame.func === :culprit, frames)
    if HAS_THREADS
        thrown, _, printed = elsewhere(failure)
        @test thrown isa DomainError && occursin("culprit", printed)
    end
end

# At the fourth press, Julia throws by force.
Sys.iswindows() || @testset "Ctrl-C ends a solve and frees the solver, presses = $(presses)" for presses in (1, 2, 8)
    lp = slow(; presses)
    Base.exit_on_sigint(false)
    @test_throws InterruptException solve!(lp)
    Base.exit_on_sigint(!isinteractive())
    @test stop_reason(lp) === :interrupt
    set_bounds!(lp, 1:column_count(lp), 0, 0)
    @test solve!(lp) === :optimal
end

@testset "after Ctrl-C in an oracle, the solve resumes with its rows" begin
    calls = Ref(0)
    lp = set_oracle!(x -> (calls[] += 1) == 2 ? throw(InterruptException()) : violated(x), quadrant(); rays = true)
    @test_throws InterruptException solve!(lp)
    @test stop_reason(lp) !== nothing
    @test (solve!(lp), objective(lp)) == (:optimal, 3 // 4)
end

@testset "the collector runs during a solve, and another thread may end that" begin
    lp = slow()
    collect_and_interrupt() = (spin_until(HAS_REPORTED); GC.gc(false); interrupt!(lp))
    @test elsewhere(() -> solve!(lp), collect_and_interrupt) === :stopped skip = !HAS_THREADS
    lp = slow()
    @test elsewhere(collect_and_interrupt, () -> solve!(lp)) |> stop_reason === :interrupt skip = !HAS_THREADS
end

@testset "an oracle runs on its caller's task, and may yield, solve another LP or free its own" begin
    function nested(depth)
        task = current_task()
        local lp = set_oracle!(quadrant(); rays = true) do x
            yield()
            current_task() === task || error("another task")
            depth > 0 && x == [1 // 8, 5 // 8] && nested(depth - 1)
            violated(x)
        end
        return solve!(lp), objective(lp)
    end
    @test nested(OracleLP.MOST_WORKERS + 1) == (:optimal, 3 // 4)
    @test all(==((:optimal, 3 // 4)), fetch.([Threads.@spawn nested(1) for _ in 1:4]))
    @test all(==((:optimal, 3 // 4)), asyncmap(nested, [0, 1, 0]))
    @test !any(worker -> worker.is_taken, OracleLP.WORKERS)
    lp = quadrant()
    @test_throws "busy" solve!(set_oracle!(x -> solve!(lp), lp))
    @test solve!(set_oracle!(x -> (finalize(lp); violated(x)), lp)) === :stopped
end
