# Long calls of the library, which neither hold up the collector nor outlast Ctrl-C.
#
# Julia throws Ctrl-C into its first thread. While that is in C it puts this off, and after a few presses it jumps out
# of the C code, which would leave the handle busy for good. So the first thread has a worker thread make the call, and
# waits. It still runs the oracles, at the worker's request, so they stay on the caller's task.

# A call that finds this many workers taken, by nested solves or by oracles that yield, stays on its own thread.
const MOST_WORKERS = 8
# How often a waiting caller looks for Ctrl-C that woke nobody, and serves Julia's event loop.
const POLL_MILLISECONDS = Cint(10)

"As `@ccall`, and other threads may collect garbage meanwhile. The function is a pointer, and no argument an object."
macro gc_safe(call)
    VERSION >= v"1.12" && return esc(:(@ccall gc_safe = true $call))
    return quote
        state = ccall(:jl_gc_safe_enter, Int8, ())
        result = $(esc(:(@ccall $call)))
        ccall(:jl_gc_safe_leave, Cvoid, (Int8,), state)
        result
    end
end

"A pipe that wakes one thread. A wait in Julia's scheduler would let Ctrl-C go to another task."
struct Bell
    reader::Cint
    writer::Cint
end

function Bell()
    ends, nonblocking = Cint[0, 0], Cint(0x40)
    Base.uv_error("pipe", @ccall uv_pipe(ends::Ptr{Cint}, nonblocking::Cint, nonblocking::Cint)::Cint)
    return Bell(ends[1], ends[2])
end

ring(bell::Bell) = @ccall write(bell.writer::Cint, Ref(0x00)::Ptr{UInt8}, 1::Csize_t)::Cssize_t

"Waits for a ring, a signal or the end of the time, which is endless if negative. Tells whether it was a ring."
function listen(bell::Bell, milliseconds::Cint)
    poll, readable, one = cglobal(:poll), Cshort(1), Culong(1)
    watched, rings = Ref((bell.reader, readable, Cshort(0))), Ref(UInt64(0))
    GC.@preserve watched begin
        address = pointer_from_objref(watched)
        @gc_safe $poll(address::Ptr{Cvoid}, one::Culong, milliseconds::Cint)::Cint
    end
    return 0 < @ccall read(bell.reader::Cint, rings::Ptr{UInt64}, 8::Csize_t)::Cssize_t
end

"What a worker asks of its caller: the verdict that `work()` gives, or after an exception `refuse(exception)`."
struct Request
    work::Any
    refuse::Any
end

"A thread that takes turns with its caller. The fields say where they are, so the caller may be thrown out anywhere."
mutable struct Worker
    @atomic has_turn::Bool
    # A call to make, or the verdict for a request.
    order::Any
    # A `Request`, or at the end of a call `nothing` or its exception.
    report::Any
    is_taken::Bool
    own_bell::Bell
    callers_bell::Bell
end

# Only the first thread uses this. Workers are kept, since Julia never forgets a thread that it has met.
const WORKERS = Worker[]

this_worker() = get(task_local_storage(), Worker, nothing)::Union{Worker,Nothing}

function next_order(worker::Worker)
    while !(@atomic worker.has_turn)
        listen(worker.own_bell, Cint(-1))
    end
    order, worker.order = worker.order, nothing
    return order
end

function give_report(worker::Worker, @nospecialize(report))
    worker.report = report
    @atomic worker.has_turn = false
    ring(worker.callers_bell)
    return nothing
end

function ask(worker::Worker, request::Request)
    give_report(worker, request)
    return next_order(worker)::Int32
end

@noinline function obey(worker::Worker)
    try
        Base.invokelatest(next_order(worker))
        return nothing
    catch thrown
        return thrown
    end
end

function serve(address::Ptr{Cvoid})::Cvoid
    worker = unsafe_pointer_to_objref(address)::Worker
    task_local_storage(Worker, worker)
    while true
        give_report(worker, obey(worker))
    end
end

"A worker that is free, or `nothing` if the call is to stay on this thread."
function free_worker()
    is_precompiling = ccall(:jl_generating_output, Cint, ()) != 0
    (Threads.threadid() != 1 || Sys.iswindows() || is_precompiling) && return nothing
    place = findfirst(worker -> !worker.is_taken, WORKERS)
    place === nothing || return WORKERS[place]
    length(WORKERS) < MOST_WORKERS || return nothing
    # It counts as taken unless its thread starts.
    worker = Worker(false, nothing, nothing, true, Bell(), Bell())
    push!(WORKERS, worker)
    entry, address = @cfunction(serve, Cvoid, (Ptr{Cvoid},)), pointer_from_objref(worker)
    code = @ccall uv_thread_create(Ref(C_NULL)::Ptr{Ptr{Cvoid}}, entry::Ptr{Cvoid}, address::Ptr{Cvoid})::Cint
    worker.is_taken = code != 0
    return worker.is_taken ? nothing : worker
end

function give_order(worker::Worker, @nospecialize(order))
    worker.order = order
    @atomic worker.has_turn = true
    ring(worker.own_bell)
    return nothing
end

function next_report(worker::Worker)
    while @atomic worker.has_turn
        # A raw C callback that prints waits for the event loop.
        listen(worker.callers_bell, POLL_MILLISECONDS) || ccall(:jl_process_events, Cint, ())
        GC.safepoint()
    end
    return worker.report
end

"Brings a worker's call to its end after an exception, whatever further Ctrl-C comes."
function wind_down(worker::Worker, thrown, interrupt, clear_interrupt)
    while true
        try
            return disable_sigint() do
                interrupt()
                ring(worker.own_bell)
                while (report = next_report(worker)) isa Request
                    give_order(worker, report.refuse(thrown))
                end
                clear_interrupt()
            end
        catch again
            again isa InterruptException || rethrow()
        end
    end
end

function call_on(worker::Worker, @nospecialize(call), @nospecialize(interrupt), @nospecialize(clear_interrupt))
    report = nothing
    try
        worker.is_taken = true
        give_order(worker, call)
        while (report = next_report(worker)) isa Request
            give_order(worker, Int32(Base.invokelatest(report.work)))
        end
    catch thrown
        wind_down(worker, thrown, interrupt, clear_interrupt)
        rethrow()
    finally
        worker.is_taken = (@atomic worker.has_turn) || worker.report isa Request
        worker.is_taken || (worker.report = nothing)
    end
    return report === nothing ? nothing : throw(report)
end

"Runs `call()`, which `interrupt()` can end early, and throws what it, its oracles or Ctrl-C throw."
function interruptibly(@nospecialize(call), @nospecialize(interrupt), @nospecialize(clear_interrupt))
    task = current_task()
    # An oracle that yields must come back to this thread, since the library keeps state there.
    was_sticky, task.sticky = task.sticky, true
    try
        worker = free_worker()
        worker === nothing ? call() : call_on(worker, call, interrupt, clear_interrupt)
    finally
        task.sticky = was_sticky
    end
    return nothing
end
