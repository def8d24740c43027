using Jerboa.Checking;
using Jerboa.Planning;
using MathNet.Numerics.Distributions;
using static Jerboa.Support.Scans;

namespace Jerboa.Tests.Model;

/// <summary>Profiles with a mapper's flaws: missing cells, blurred edges and much noise.</summary>
public class ScanFlawTests
{
    private const double Cell = 0.04, Edge = 0.72, Box = 0.3;

    [Test]
    public void ALoneMissingCellIsBridgedWithANoteUnlessItIsOnAnEdge([Values] bool asRows)
    {
        var terrain = Step(asRows, 5, 12, 20);
        Assert.That(terrain.Segments.Select(segment => segment.Foothold), Is.EqualTo([true, false, true]));
        Assert.That(terrain.Segments[1], Is.EqualTo(Level(19 * Cell, 21 * Cell, 0.25) with { Foothold = false }));
        Assert.That(terrain.Scan!.NoteOn(terrain), Does.Contain("2 cells with no height were bridged"));
    }

    [Test]
    public void TwoMissingCellsAreNoFoothold([Values] bool asRows)
    {
        var terrain = Step(asRows, 9, 10);
        Assert.That(terrain.Between(8.5 * Cell, 10.5 * Cell).ToArray().Where(segment => segment.Foothold), Is.Empty);
        Assert.That(terrain.Scan!.NoteOn(terrain), Does.Not.Contain("bridged"));
    }

    [Test]
    public void ABlurredBoxIsSolidToItsRealEdgeAndItsBlurIsNoFoothold(
        [Values(0.5, 1, 2)] double blur, [Values(0, Noise)] double noise)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var terrain = Blurred(Cell, blur, noise, seed);
            var footholds = terrain.Segments.Where(segment => segment.Foothold).ToList();
            double near = 3 * blur * Cell + Cell;
            Assert.That(footholds, Has.Count.EqualTo(2), $"seed {seed}");
            double[] lost = [Edge - footholds[0].To.X, footholds[1].From.X - Edge];
            Assert.That(lost, Has.All.InRange(0, near), $"seed {seed}");
            Assert.That(terrain.Between(Edge + 0.005, 1.5).ToArray().Min(piece => piece.Top), Is.GreaterThan(Box - 2 * Noise));
        }
    }

    [Test]
    public void APlanOntoABlurredBoxKeepsItsReserveAndHoldsOnTheRealOne()
    {
        var scenario = new Scenario { Terrain = Blurred(0.05, 2, 0, 0), StartX = 0.25, Goal = new(1.02, 1.52) };
        var plan = new Planner(Artifact.Load(Checkout.ArtifactFile("go2"))).Plan(scenario).Plan!;
        Assert.That(plan.Notes, Has.None.Contains("reserve"));

        // The real edge, with the heights that were fitted.
        double floor = scenario.Terrain.HeightAt(0), top = scenario.Terrain.HeightAt(1.5);
        Assert.That((double[])[floor, top], Is.EqualTo([0, Box]).Within(0.001));
        Terrain real = new([Level(-0.8, Edge, floor), Level(Edge, 1.8, top)]);
        Assert.That(Checker.Passes(plan with { Scenario = scenario with { Terrain = real } }));
    }

    [Test]
    public void ANoisyFloorIsOneFootholdOrIsRefusedWithItsNoise()
    {
        Terrain floor = new([Level(-1, 2, 0)]);
        Assert.That(Terrain.FromProfile(Of(floor, NoiseKind.Gaussian, 1, noise: 0.017)).Segments, Has.Count.EqualTo(1));
        Assert.That(
            () => Terrain.FromProfile(Of(floor, NoiseKind.Gaussian, 1, noise: 0.026)),
            Throws.ArgumentException.With.Message.Matches(@"has 2\d\.\d mm of noise"));
    }

    /// <summary>Forty cells with a step at the twentieth. Some are missing: as whole rows, or only their heights.</summary>
    private static Terrain Step(bool asRows, params int[] missing) => Terrain.FromProfile(Enumerable.Range(0, 40)
        .Where(i => !(asRows && missing.Contains(i)))
        .Select(i => new Vector2d(i * Cell, missing.Contains(i) ? double.NaN : i < 20 ? 0 : 0.25)));

    /// <summary>
    /// The box under a Gaussian filter whose standard deviation is so many cells. The seed also shifts the cells.
    /// </summary>
    private static Terrain Blurred(double cell, double blur, double noise, int seed)
    {
        var random = new Random(seed);
        return Terrain.FromProfile(Enumerable.Range(0, (int)(2.6 / cell)).Select(i => -0.8 + (i + seed / 20.0) * cell)
            .Select(x => new Vector2d(x, Box * Normal.CDF(Edge, blur * cell, x) + noise * Normal.Sample(random, 0, 1))));
    }
}
