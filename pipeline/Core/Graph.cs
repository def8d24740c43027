using System.Threading.Tasks.Dataflow;

namespace Jerboa.Pipeline;

/// <summary>
/// The Dataflow blocks of one build. They share one scheduler, so all of them together use only so many threads.
/// </summary>
internal sealed class Graph(int threads, CancellationToken cancellation)
{
    /// <summary>The most items that wait at a stage.</summary>
    private const int Capacity = 256;

    private static readonly DataflowLinkOptions Propagate = new() { PropagateCompletion = true };

    private readonly TaskScheduler scheduler =
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;

    /// <summary>A stage that keeps the order of its items.</summary>
    public IPropagatorBlock<TIn, TOut> Stage<TIn, TOut>(Func<TIn, TOut> work) =>
        new TransformBlock<TIn, TOut>(work, Options(Capacity));

    /// <summary>A stage that makes any number of items of each, and passes them on in any order.</summary>
    public IPropagatorBlock<TIn, TOut> Spread<TIn, TOut>(Func<TIn, IEnumerable<TOut>> work)
    {
        var options = Options(Capacity);
        options.EnsureOrdered = false;
        return new TransformManyBlock<TIn, TOut>(work, options);
    }

    /// <summary>Two stages, one feeding the other.</summary>
    public static IPropagatorBlock<TIn, TOut> Chain<TIn, TBetween, TOut>(
        IPropagatorBlock<TIn, TBetween> first, IPropagatorBlock<TBetween, TOut> second)
    {
        first.LinkTo(second, Propagate);
        return DataflowBlock.Encapsulate(first, second);
    }

    /// <summary>Posts every input, and gathers what leaves the stage in the order that it leaves.</summary>
    public static async Task<TOut[]> Drain<TIn, TOut>(IEnumerable<TIn> inputs, IPropagatorBlock<TIn, TOut> stage)
    {
        List<TOut> outputs = [];
        var sink = new ActionBlock<TOut>(outputs.Add);
        stage.LinkTo(sink, Propagate);
        foreach (var input in inputs)
        {
            // A chain that has failed in a later stage never makes room in its first.
            if (await Task.WhenAny(stage.Completion, stage.SendAsync(input)).ConfigureAwait(false) == stage.Completion)
            {
                break;
            }
        }

        stage.Complete();
        await stage.Completion.ConfigureAwait(false);
        await sink.Completion.ConfigureAwait(false);
        return [.. outputs];
    }

    /// <summary>Work that depends on no stage. Left until it is needed, it would idle the other threads.</summary>
    public Task<T> Beside<T>(Func<T> work) => Task.Factory.StartNew(work, cancellation, default, scheduler);

    /// <inheritdoc cref="Beside{T}"/>
    public Task Beside(Action work) => Task.Factory.StartNew(work, cancellation, default, scheduler);

    /// <summary>
    /// A block that feeds itself: visiting a node of a tree makes others ready. It ends when every node has been visited.
    /// </summary>
    public Task Walk(IEnumerable<int> first, int nodes, Func<int, int[]> visit)
    {
        ActionBlock<int> block = null!;
        block = new(Visit, Options(DataflowBlockOptions.Unbounded));
        foreach (int node in first)
        {
            block.Post(node);
        }

        return block.Completion;

        void Visit(int node)
        {
            Array.ForEach(visit(node), next => block.Post(next));
            if (Interlocked.Decrement(ref nodes) == 0)
            {
                block.Complete();
            }
        }
    }

    private ExecutionDataflowBlockOptions Options(int capacity) => new()
    {
        TaskScheduler = scheduler,
        MaxDegreeOfParallelism = threads,
        BoundedCapacity = capacity,
        CancellationToken = cancellation,
    };
}
