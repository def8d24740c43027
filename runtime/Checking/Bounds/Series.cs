using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;

namespace Jerboa.Checking;

/// <summary>
/// A Chebyshev model of degree 7 of a quantity over a stretch of time: for every u in [-1, 1], from the stretch's start to
/// its end, the quantity is within Error of the sum of c_k T_k(u). Halving a short stretch divides the error by 256, where
/// a <see cref="Band"/> gains 4, so it can show that large terms cancel. NaN means no bound.
/// </summary>
/// <param name="Low">c_0 to c_3.</param>
/// <param name="High">c_4 to c_7.</param>
/// <param name="Error">Not negative.</param>
internal readonly record struct Series(Vector256<double> Low, Vector256<double> High, double Error)
{
    public const int Terms = 8;

    /// <summary>Sine and cosine take Taylor terms until the next is smaller than this.</summary>
    private const double TrigonometricError = 1e-10;

    /// <summary>What rounding may add to a sine or a cosine, and to the few products that it then enters.</summary>
    private const double TrigonometricRounding = 1e-14;

    /// <summary>An angle that strays farther [rad] from its middle gets only the bound of 1 on its sine and cosine.</summary>
    private const double WidestTurn = 2;

    public double Middle => Low[0];

    /// <summary>The farthest that the quantity can be from <see cref="Middle"/>.</summary>
    public double Spread => Sum(Abs(Low.WithElement(0, 0)) + Abs(High)) + Error;

    /// <summary>The polynomial's mean over the stretch: that of T_k is 1 / (1 - k^2) for an even k, and else zero.</summary>
    public double Mean => Low[0] - Low[2] / 3 - High[0] / 15 - High[2] / 35;

    /// <summary>The polynomial's value halfway through the stretch, where T_k is 1, 0, -1, 0 and so on.</summary>
    public double Halfway => Low[0] - Low[2] + High[0] - High[2];

    public Band Band
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Low[0], Low[1], Sum(Sizes(Low * Create(0.0, 0, 1, 1), High)) + Error);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Series(double constant) => new(CreateScalar(constant), default, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Series operator +(in Series a, in Series b) => new(a.Low + b.Low, a.High + b.High, a.Error + b.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Series operator -(in Series a, in Series b) => new(a.Low - b.Low, a.High - b.High, a.Error + b.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Series operator -(in Series a) => new(-a.Low, -a.High, a.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Series operator *(double k, in Series a) => new(k * a.Low, k * a.High, Math.Abs(k) * a.Error);

    /// <summary>
    /// T_i T_j = (T_(i+j) + T_|i-j|) / 2. So with d_j = b_|j| and d_0 = 2 b_0, term k is the sum of a_i (d_(k-i) + d_(k+i)) / 2,
    /// and half of that for k = 0. Terms 8 to 14 join the error.
    /// </summary>
    public static Series operator *(in Series a, in Series b)
    {
        // The window w_j holds d_j to d_(j+3), and m_j is the window at -j. A shuffle fills the lanes marked None with zero.
        const long None = 4;
        Vector256<double> w0 = b.Low * Create(2.0, 1, 1, 1), w4 = b.High;
        var w1 = Shuffle(w0, Create(1, 2, 3, None)) | Shuffle(w4, Create(None, None, None, 0));
        var w2 = Create(w0.GetUpper(), w4.GetLower());
        var w3 = Shuffle(w0, Create(3, None, None, None)) | Shuffle(w4, Create(None, 0, 1, 2));
        var w5 = Shuffle(w4, Create(1, 2, 3, None));
        var w6 = Shuffle(w4, Create(2, 3, None, None));
        var w7 = Shuffle(w4, Create(3, None, None, None));
        Vector256<double> m1 = Shuffle(w0, Create(1, 0, 1, 2)), m2 = Shuffle(w0, Create(2, 1, 0, 1)), m3 = Reverse(w0);
        Vector256<double> m4 = Reverse(w1), m5 = Reverse(w2), m6 = Reverse(w3), m7 = Reverse(w4);
        Vector256<double> a0 = Create(a.Low[0]), a1 = Create(a.Low[1]), a2 = Create(a.Low[2]), a3 = Create(a.Low[3]);
        Vector256<double> a4 = Create(a.High[0]), a5 = Create(a.High[1]), a6 = Create(a.High[2]), a7 = Create(a.High[3]);
        var low = a0 * (w0 + w0) + a1 * (m1 + w1) + a2 * (m2 + w2) + a3 * (m3 + w3)
            + (a4 * (m4 + w4) + a5 * (m5 + w5) + a6 * (m6 + w6) + a7 * (m7 + w7));
        var high = a0 * (w4 + w4) + a1 * (w3 + w5) + a2 * (w2 + w6) + a3 * (w1 + w7) + (a4 * w0 + a5 * m1 + a6 * m2 + a7 * m3);
        var beyond = a1 * w7 + a2 * w6 + a3 * w5 + (a4 * w4 + a5 * w3 + a6 * w2 + a7 * w1);
        var farBeyond = a5 * w7 + a6 * w6 + a7 * w5;
        var error = 0.5 * Sizes(beyond, farBeyond) + (a.Error * Sizes(b.Low, b.High) + b.Error * Sizes(a.Low, a.High));
        return new(low * Create(0.25, 0.5, 0.5, 0.5), 0.5 * high, Sum(error) + a.Error * b.Error);
    }

    /// <summary>From at least eight Chebyshev coefficients, and what they already miss.</summary>
    public static Series Of(ReadOnlySpan<double> terms, double error) =>
        new(Create(terms), Create(terms[4..]), Bernstein.Size(terms[Terms..]) + error);

    /// <summary>The unit vector +x turned by this angle about +y: (cos, -sin).</summary>
    public SeriesVector Direction()
    {
        double spread = Spread;
        if (spread > WidestTurn)
        {
            Series anywhere = new(default, default, 1);
            return new(anywhere, anywhere);
        }

        // Taylor's series in the turn from the middle, up to the power 2 pairs + 1, with Lagrange's remainder.
        int pairs = 0;
        double remainder = spread * spread / 2;
        for (; remainder > TrigonometricError; pairs++)
        {
            remainder *= spread * spread / ((2 * pairs + 3) * (2 * pairs + 4));
        }

        var turn = this with { Low = Low.WithElement(0, 0) };
        var square = pairs > 0 ? turn * turn : default;
        Series cos = 1, sin = 1;
        for (int k = 2 * pairs; k > 0; k -= 2)
        {
            bool innermost = k == 2 * pairs;
            cos = 1 - 1.0 / ((k - 1) * k) * (innermost ? square : square * cos);
            sin = 1 - 1.0 / (k * (k + 1)) * (innermost ? square : square * sin);
        }

        sin = pairs > 0 ? turn * sin : turn;
        Series rest = new(default, default, remainder + TrigonometricRounding);
        var (middleSin, middleCos) = Math.SinCos(Middle);
        return new(middleCos * cos - middleSin * sin + rest, rest - middleSin * cos - middleCos * sin);
    }

    /// <summary>
    /// The integral from the start of a stretch of some duration [s]. Its term k is (c_(k-1) - c_(k+1)) / 2k for each unit of u,
    /// with c_0 counted twice. Term 0 makes it zero at u = -1, and term 8 joins the error.
    /// </summary>
    public Series Integral(double duration)
    {
        ReadOnlySpan<double> rate = [2 * Low[0], Low[1], Low[2], Low[3], High[0], High[1], High[2], High[3], 0, 0];
        Span<double> terms = stackalloc double[Terms + 1];
        for (int k = 1; k <= Terms; k++)
        {
            terms[k] = duration / 2 * (rate[k - 1] - rate[k + 1]) / (2 * k);
            terms[0] += k % 2 == 0 ? -terms[k] : terms[k];
        }

        return Of(terms, duration * Error);
    }

    /// <summary>The room of a rule that this quantity must be zero: minus its size.</summary>
    public Room RoomFromZero(Interval time)
    {
        // T_k is 1 at the end, and (-1)^k at the start.
        var sum = Low + High;
        double first = Math.Abs(sum[0] - sum[1] + sum[2] - sum[3]), last = Math.Abs(Sum(sum));
        return new(-Math.Abs(Middle) - Spread, Error - Math.Max(first, last), first > last ? time.Min : time.Max);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Reverse(Vector256<double> a) => Shuffle(a, Create(3, 2, 1, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sizes(Vector256<double> a, Vector256<double> b) => Abs(a) + Abs(b);
}

/// <summary>A <see cref="Vector2d"/> over a stretch of time.</summary>
internal readonly record struct SeriesVector(Series X, Series Z)
{
    public BandVector Band => new(X.Band, Z.Band);

    public static implicit operator SeriesVector(Vector2d constant) => new(constant.X, constant.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SeriesVector operator +(in SeriesVector a, in SeriesVector b) => new(a.X + b.X, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SeriesVector operator -(in SeriesVector a, in SeriesVector b) => new(a.X - b.X, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SeriesVector operator *(double k, in SeriesVector a) => new(k * a.X, k * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Series Along(Vector2d axis) => axis.X * X + axis.Z * Z;

    /// <summary>A vector of a link, along the world's axes, when this is the link's x axis. It is linear in that axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SeriesVector Turn(Vector2d local) => new(local.X * X - local.Z * Z, local.X * Z + local.Z * X);

    /// <summary>Moment about +y of a force applied at this offset: z fx - x fz.</summary>
    public Series Wedge(in SeriesVector force) => Z * force.X - X * force.Z;
}
