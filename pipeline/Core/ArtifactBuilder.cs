using System.Threading.Tasks.Dataflow;
using Jerboa.Pipeline.Cells;
using Jerboa.Pipeline.Envelopes;
using Jerboa.Pipeline.Hulls;
using Jerboa.Pipeline.Polytopes;

namespace Jerboa.Pipeline;

/// <summary>
/// Builds artifacts. The same robot and budget give the same bytes, whatever the number of threads.
/// <code>
/// regions -> tetrahedra -> Chebyshev centres -> wrench sets -+-> hull tree -> artifact
/// directions -> strokes -------------------------------------+
/// </code>
/// </summary>
public sealed class ArtifactBuilder
{
    /// <summary>The most items that wait at a stage.</summary>
    private const int Capacity = 64;

    private static readonly DataflowLinkOptions Propagate = new() { PropagateCompletion = true };

    /// <summary>The number of cells in each region.</summary>
    public CellBudget Budget { get; init; } = CellBudget.Default;

    /// <summary>The most threads that all the stages together use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the share of the work that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Builds the artifact of a robot.</summary>
    /// <exception cref="InputException">
    /// The robot or the budget is out of range, or the robot cannot stand on both feet.
    /// </exception>
    /// <exception cref="OperationCanceledException">The build was cancelled.</exception>
    public Artifact Build(Robot robot, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        if (!Budget.IsValid)
        {
            throw new InputException(
                $"A budget of {Budget} cells is out of range: the limit is {CellBudget.Most}, and double stance needs one.");
        }

        robot = Quantum.Round(robot);
        var artifact = ArtifactFile.Create(Run(robot, cancellation).GetAwaiter().GetResult());
        Progress?.Report(1);
        return artifact;
    }

    /// <summary>Posts every input, and gathers what leaves the last stage in the order of the inputs.</summary>
    private static async Task<TOut[]> Drain<TIn, TOut>(IEnumerable<TIn> inputs, ITargetBlock<TIn> first, ISourceBlock<TOut> last)
    {
        List<TOut> outputs = [];
        var sink = new ActionBlock<TOut>(outputs.Add);
        last.LinkTo(sink, Propagate);
        foreach (var input in inputs)
        {
            await first.SendAsync(input).ConfigureAwait(false);
        }

        first.Complete();
        await last.Completion.ConfigureAwait(false);
        await sink.Completion.ConfigureAwait(false);
        return [.. outputs];
    }

    private async Task<ArtifactContent> Run(Robot robot, CancellationToken cancellation)
    {
        var stage = new ExecutionDataflowBlockOptions
        {
            TaskScheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Threads).ConcurrentScheduler,
            MaxDegreeOfParallelism = Threads,
            BoundedCapacity = Capacity,
            CancellationToken = cancellation,
        };
        (StanceMode Mode, int? Count)[] regions =
            [(StanceMode.Both, Budget.Both), (StanceMode.Back, Budget.Back), (StanceMode.Front, Budget.Front)];
        int done = 0, steps = StrokeSearch.Directions.Count + regions.Sum(region => 1 + (region.Count ?? 30));

        var cut = new TransformManyBlock<(StanceMode Mode, int? Count), Piece>(
            region => Counted(Tessellation.Cut(robot, region.Mode, region.Count, cancellation))
                .Select(shape => new Piece(region.Mode, shape)),
            stage);
        var centers = new TransformBlock<Piece, Piece>(
            piece => piece with { Center = CellBuilder.Center(robot, piece.Shape) }, stage);
        var wrenches = new TransformBlock<Piece, Cell>(
            piece => Counted(CellBuilder.Build(robot, piece.Mode, piece.Shape, piece.Center)), stage);
        var strokes = new TransformBlock<double, Stroke>(
            direction => Counted(Quantum.Round(StrokeSearch.Best(robot, direction))), stage);
        cut.LinkTo(centers, Propagate);
        centers.LinkTo(wrenches, Propagate);

        // Neither depends on a cell, and left until needed, each would idle the other threads.
        var background = new TaskFactory(cancellation, default, default, stage.TaskScheduler);
        var solver = background.StartNew(Chebyshev.LoadSolver, cancellation);
        var volume = background.StartNew(() => Tessellation.RegionVolume(robot), cancellation);
        var allCells = Drain(regions, cut, wrenches);
        var allStrokes = Drain(StrokeSearch.Directions, strokes, strokes);
        await solver.ConfigureAwait(false);
        var cells = await allCells.ConfigureAwait(false);
        if (!Array.Exists(cells, cell => cell.Mode == StanceMode.Both))
        {
            throw new InputException(
                $"{TextFile.Printable(robot.Name)} has no room to stand on both feet with its knees and torso off the ground: "
                + "check leg_length, body_radius and the lengths of the links");
        }

        var envelope = new TakeOffEnvelope(await allStrokes.ConfigureAwait(false));
        var hulls = HullTree.Build(cells, new() { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation });
        return new(robot, Budget, Tessellation.Coverage(cells, await volume.ConfigureAwait(false)), cells, hulls, envelope);

        T Counted<T>(T result)
        {
            Progress?.Report(Math.Min(0.95, 0.95 * Interlocked.Increment(ref done) / steps));
            return result;
        }
    }

    /// <summary>A cell on its way through the graph.</summary>
    private sealed record Piece(StanceMode Mode, Tetrahedron Shape, Pose Center = default);
}
