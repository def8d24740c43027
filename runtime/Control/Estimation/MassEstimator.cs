namespace Jerboa.Control;

/// <summary>
/// Learns the unknowns of a <see cref="MassPrior"/> while the robot stands, pushes or flies, by recursive least squares. A
/// planted leg's joints give the force on its foot; taking those forces out of the whole robot's dynamics leaves three equations,
/// and a leg in the air adds two. They are linear in the unknowns. Both sides pass the same low-pass filter, which removes the
/// noise of differencing without bias.
/// </summary>
internal sealed class MassEstimator
{
    private const int Unknowns = MassPrior.Count;

    /// <summary>The filters hold a column for each unknown, and then the right-hand side at this index.</summary>
    private const int RightSide = Unknowns;

    /// <summary>Time constant of each of the two filter stages [s].</summary>
    private const double Lag = 0.008;

    /// <summary>
    /// Noise densities [sqrt(s)]: shares of the load, of the weight, and of the force that dry friction may hide.
    /// </summary>
    private const double LoadNoise = 0.001, WeightNoise = 0.002, StictionNoise = 0.3;

    private readonly KalmanFilter filter = new(Unknowns);
    private readonly Coordinates[] rough = new Coordinates[Unknowns + 1], smooth = new Coordinates[Unknowns + 1];
    private readonly double[] amounts = new double[Unknowns];
    private readonly Robot robot;
    private readonly MassPrior prior;
    private Planar lastTwist;

    public MassEstimator(Robot robot, MassPrior prior)
    {
        this.robot = robot;
        this.prior = prior;
        Masses = prior.Guess;
        for (int i = 0; i < Unknowns; i++)
        {
            amounts[i] = filter.State[i] = prior.Unknowns[i].Guess;
            filter.AddNoise(i, Math.Pow(prior.Unknowns[i].Sigma, 2));
        }
    }

    public Masses Masses { get; private set; }

    public JointLosses Losses { get; private set; } = JointLosses.AsInFile;

    /// <summary>How many units of each unknown there seem to be.</summary>
    public ReadOnlySpan<double> Amounts => amounts;

    /// <summary>Takes in one step [s] with the torso's twist at its end, if that can be <paramref name="trusted"/>.</summary>
    public void Update(double step, LegSensors legs, Planar twist, bool trusted)
    {
        var accelerations = legs.Movement.Accelerations with { Torso = 1 / step * (twist - lastTwist) };
        lastTwist = twist;
        if (!trusted)
        {
            Array.Clear(rough);
            Array.Clear(smooth);
            return;
        }

        var body = legs.Midway;
        var rates = legs.Movement.Rates;
        PerLeg<LegPoints> feet = new(legs.Touching(body, Leg.Back), legs.Touching(body, Leg.Front));
        var driving = new Coordinates(default, legs.Torques.Back, legs.Torques.Front) - Lost(JointLosses.AsInFile, rates);
        for (int i = 0; i < Unknowns; i++)
        {
            var unknown = prior.Unknowns[i];
            var load = body.With(unknown.Unit).InverseDynamics(rates, accelerations) + Lost(unknown.Losses, rates);
            Smooth(i, step, Unbalanced(legs, feet, load));
        }

        var unexplained = driving - body.With(robot.Model.Masses).InverseDynamics(rates, accelerations);
        Smooth(RightSide, step, Unbalanced(legs, feet, unexplained));

        double carried = (legs.Force(Leg.Back) + legs.Force(Leg.Front)).Length;
        double noise = LoadNoise * carried + WeightNoise * robot.Weight + StictionNoise * Stiction(rates);
        Learn(Math.Pow(noise, 2) / step);
    }

    private Coordinates Lost(JointLosses losses, in Coordinates rates) =>
        new(default, losses.Of(robot.Model[Leg.Back], rates.Back), losses.Of(robot.Model[Leg.Front], rates.Front));

    /// <summary>
    /// What is left of a generalised force when planted feet take their joints' parts: a wrench on the torso, and the torques
    /// of legs in the air. Each moment is given as a force [N], at a hip or at a foot.
    /// </summary>
    private Coordinates Unbalanced(LegSensors legs, PerLeg<LegPoints> feet, in Coordinates load)
    {
        var left = 1 / robot.ShankLength * load;
        var wrench = load.Torso;
        foreach (var leg in Legs.Both)
        {
            if (legs.IsDown(leg))
            {
                var force = feet[leg].Force(load[leg]);
                wrench += new Planar(force, feet[leg].Foot.Wedge(force));
                left = left.With(leg, default);
            }
        }

        return left with { Torso = wrench.Scaled(2 / robot.BodyLength) };
    }

    /// <summary>Passes a column through both filter stages.</summary>
    private void Smooth(int column, double step, in Coordinates load)
    {
        double gain = LowPass.Gain(step, Lag);
        rough[column] += gain * (load - rough[column]);
        smooth[column] += gain * (rough[column] - smooth[column]);
    }

    /// <summary>The force on the feet [N] that friction may hide, in joints too slow to tell which way it acts.</summary>
    private double Stiction(in Coordinates rates)
    {
        double torque = 0;
        for (int joint = 0; joint < Joint.Count; joint++)
        {
            var leg = Joint.LegOf(joint);
            double sliding = Math.Tanh(Math.Abs(rates[leg].Of(joint)) / JointModel.SlipRate);
            torque += (1 - sliding) * Joint.ModelOf(robot, joint).Friction;
        }

        return torque / robot.LegLength.Max;
    }

    private void Learn(double variance)
    {
        Span<double> row = stackalloc double[Unknowns];
        for (int axis = 0; axis < Coordinates.Count; axis++)
        {
            for (int i = 0; i < Unknowns; i++)
            {
                row[i] = smooth[i][axis];
            }

            filter.Measure(row, smooth[RightSide][axis], variance);
        }

        Losses = JointLosses.AsInFile;
        for (int i = 0; i < Unknowns; i++)
        {
            amounts[i] = prior.Unknowns[i].Range.Clamp(filter.State[i]);
            Losses = Losses.Plus(prior.Unknowns[i].Losses, amounts[i]);
        }

        Masses = prior.With(amounts);
    }
}
