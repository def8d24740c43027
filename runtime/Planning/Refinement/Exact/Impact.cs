namespace Jerboa.Planning.Refinement;

/// <summary>A plastic impact: J (v + M^-1 J^T impulse) = 0.</summary>
internal static class Impact
{
    /// <summary>Changes the velocity and writes the impulses. The matrices are by rows, and are overwritten.</summary>
    public static void Stop(Span<double> mass, Span<double> jacobian, Span<double> velocity, Span<double> impulses)
    {
        int size = velocity.Length, count = impulses.Length;
        Span<double> mobility = stackalloc double[count * count], change = stackalloc double[size];
        Dense.Factor(mass, size);
        for (int row = 0; row < count; row++)
        {
            // Each row becomes L^-1 J^T, where M = L L^T.
            var direction = jacobian.Slice(row * size, size);
            impulses[row] = -Dense.Dot(direction, velocity);
            Dense.Forward(mass, direction);
            for (int other = 0; other <= row; other++)
            {
                mobility[row * count + other] = Dense.Dot(direction, jacobian.Slice(other * size, size));
            }
        }

        Dense.Solve(mobility, impulses);
        for (int row = 0; row < count; row++)
        {
            Dense.Add(change, impulses[row], jacobian.Slice(row * size, size));
        }

        Dense.Backward(mass, change);
        Dense.Add(velocity, 1, change);
    }
}
