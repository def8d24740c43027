using Jerboa.Solvers;

namespace Jerboa.Tests.Solvers;

/// <summary>
/// Problems whose cost is a sum of squares, with their starting points and optima, from Hock and Schittkowski, Test Examples for
/// Nonlinear Programming Codes (1981). Where the book's cost has a constant, the optimum here is without it. Numbers
/// 15 and 16 are left out: from their starting points the solver, which is local, ends at their other minimum.
/// </summary>
internal static class HockSchittkowski
{
    private static readonly double Root2 = Math.Sqrt(2);

    public static Dictionary<int, (double Optimum, SmallProblem Problem)> ByNumber { get; } = new()
    {
        [6] = (0, new([-1.2, 1], x => [x[0] - 1]) { Equations = x => [10 * (x[1] - Square(x[0]))] }),
        [14] = (9 - 2.875 * Math.Sqrt(7), new([2, 2], x => [x[0] - 2, x[1] - 1])
        {
            Limits = x => [Square(x[0]) / 4 + Square(x[1]) - 1],
            Equations = x => [x[0] - 2 * x[1] + 1],
        }),
        [17] = (1, new([-2, 1], Rosenbrock)
        {
            Limits = x => [x[0] - Square(x[1]), x[1] - Square(x[0]), x[0] - 0.5, -x[0] - 0.5, x[1] - 1],
        }),
        [21] = (100 - 99.96, new([-1, -1], x => [0.1 * x[0], x[1]])
        {
            Limits = x => [x[1] - 10 * x[0] + 10, 2 - x[0], x[0] - 50, x[1] - 50, -x[1] - 50],
        }),
        [22] = (1, new([2, 2], x => [x[0] - 2, x[1] - 1]) { Limits = x => [x[0] + x[1] - 2, Square(x[0]) - x[1]] }),
        [23] = (2, new([3, 1], x => x)
        {
            Limits = x =>
            [
                1 - x[0] - x[1], 1 - Square(x[0]) - Square(x[1]), 9 - 9 * Square(x[0]) - Square(x[1]),
                x[1] - Square(x[0]), x[0] - Square(x[1]),
            ],
        }),
        [26] = (0, new([-2.6, 2, 2], x => [x[0] - x[1], Square(x[1] - x[2])])
        {
            Equations = x => [(Square(x[1]) + 1) * x[0] + Square(Square(x[2])) - 3],
        }),
        [27] = (0.04, new([2, 2, 2], x => [0.1 * (x[0] - 1), x[1] - Square(x[0])])
        {
            Equations = x => [x[0] + Square(x[2]) + 1],
        }),
        [28] = (0, new([-4, 1, 1], x => [x[0] + x[1], x[1] + x[2]]) { Equations = x => [x[0] + 2 * x[1] + 3 * x[2] - 1] }),
        [42] = (28 - 10 * Root2, new([1, 1, 1, 1], x => [x[0] - 1, x[1] - 2, x[2] - 3, x[3] - 4])
        {
            Equations = x => [x[0] - 2, Square(x[2]) + Square(x[3]) - 2],
        }),
        [43] = (79.875 - 44, new([0, 0, 0, 0], x => [x[0] - 2.5, x[1] - 2.5, Root2 * (x[2] - 5.25), x[3] + 3.5])
        {
            Limits = x =>
            [
                Square(x[0]) + Square(x[1]) + Square(x[2]) + Square(x[3]) + x[0] - x[1] + x[2] - x[3] - 8,
                Square(x[0]) + 2 * Square(x[1]) + Square(x[2]) + 2 * Square(x[3]) - x[0] - x[3] - 10,
                2 * Square(x[0]) + Square(x[1]) + Square(x[2]) + 2 * x[0] - x[1] - x[3] - 5,
            ],
        }),
        [48] = (0, new([3, 5, -3, 2, -2], x => [x[0] - 1, x[1] - x[2], x[3] - x[4]])
        {
            Equations = x => [x[0] + x[1] + x[2] + x[3] + x[4] - 5, x[2] - 2 * (x[3] + x[4]) + 3],
        }),
        [65] = (0.9535288567, new([-5, 5, 0], x => [x[0] - x[1], (x[0] + x[1] - 10) / 3, x[2] - 5])
        {
            Limits = x =>
            [
                Square(x[0]) + Square(x[1]) + Square(x[2]) - 48,
                x[0] - 4.5, -x[0] - 4.5, x[1] - 4.5, -x[1] - 4.5, x[2] - 5, -x[2] - 5,
            ],
        }),
        [77] = (0.24150513, new([2, 2, 2, 2, 2], x => [x[0] - 1, x[0] - x[1], x[2] - 1, Square(x[3] - 1), Cube(x[4] - 1)])
        {
            Equations = x =>
                [Square(x[0]) * x[3] + Sine(x[3] - x[4]) - 2 * Root2, x[1] + Square(Square(x[2]) * x[3]) - 8 - Root2],
        }),
        [79] = (0.0787768209, new([2, 2, 2, 2, 2], Differences)
        {
            Equations = x =>
                [x[0] + Square(x[1]) + Cube(x[2]) - 2 - 3 * Root2, x[1] - Square(x[2]) + x[3] + 2 - 2 * Root2, x[0] * x[4] - 2],
        }),
    };

    private static Differentiable[] Rosenbrock(Differentiable[] x) => [10 * (x[1] - Square(x[0])), x[0] - 1];

    private static Differentiable[] Differences(Differentiable[] x) =>
        [x[0] - 1, x[0] - x[1], x[1] - x[2], Square(x[2] - x[3]), Square(x[3] - x[4])];

    private static Differentiable Square(Differentiable x) => x * x;

    private static Differentiable Cube(Differentiable x) => x * x * x;

    private static Differentiable Sine(Differentiable x) => x.Apply(Math.Sin(x.Value), Math.Cos(x.Value));
}
