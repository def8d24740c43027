namespace Jerboa.Tests.Model;

public class BezierTests
{
    [Test]
    public void ACubicMatchesItsClosedForm()
    {
        var cube = new Bezier(0, 0, 0, 1);
        Assert.That(cube.At(0.3), Is.EqualTo(0.027).Within(1e-15));
        Assert.That(cube.Derivative(2).At(0.3), Is.EqualTo(3 * 0.09 / 2).Within(1e-15));
        Assert.That(cube.Integral(2, 5).At(0.3), Is.EqualTo(5 + 2 * 0.0081 / 4).Within(1e-15));
    }

    [Test]
    public void AlgebraOnCurvesIsAlgebraOnValues([Range(1, 10)] int seed)
    {
        var random = new Random(seed);
        Bezier a = RandomCurve(), b = RandomCurve();
        double s = random.NextDouble();
        Assert.That((a * b - 2 * a + 3).At(s), Is.EqualTo(a.At(s) * b.At(s) - 2 * a.At(s) + 3).Within(1e-12));
        Assert.That(a.Slice(0.2, 0.7).At(s), Is.EqualTo(a.At(0.2 + 0.5 * s)).Within(1e-12));

        Bezier RandomCurve() => new([.. Enumerable.Range(0, random.Next(1, 11)).Select(_ => random.NextDouble())]);
    }
}
