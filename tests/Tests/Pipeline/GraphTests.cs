using Jerboa.Pipeline;

namespace Jerboa.Tests.Pipeline;

public class GraphTests
{
    /// <summary>There are more items than both stages hold, so the first fills up once the second has stopped.</summary>
    [Test]
    public void AFaultInALaterStageEndsTheFeedingOfAFullOne()
    {
        var graph = new Graph(2, default);
        var chain = Graph.Chain(graph.Stage<int, int>(item => item), graph.Stage<int, int>(_ => throw new ArithmeticException()));
        var drained = Graph.Drain(Enumerable.Range(0, 10_000), chain);
        Assert.ThrowsAsync<ArithmeticException>(() => drained.WaitAsync(TimeSpan.FromSeconds(20)));
    }
}
