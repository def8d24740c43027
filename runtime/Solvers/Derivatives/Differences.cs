namespace Jerboa.Solvers;

/// <summary>A smooth function from some numbers to others.</summary>
internal delegate void VectorFunction(ReadOnlySpan<double> inputs, Span<double> outputs);

/// <summary>Derivatives by forward differences, for functions whose inputs are of the order of one.</summary>
internal static class Differences
{
    /// <summary>It leaves about six digits, as many as the single-precision gradients keep.</summary>
    public const double Step = 1e-6;

    /// <summary>The outputs of a function, with their gradients by the unknowns if the inputs have any.</summary>
    public static Differentiable[] Of(VectorFunction function, ReadOnlySpan<Differentiable> inputs, int count)
    {
        Span<double> point = stackalloc double[inputs.Length], values = stackalloc double[count];
        Span<double> nudged = stackalloc double[count], partials = stackalloc double[count * inputs.Length];
        for (int i = 0; i < inputs.Length; i++)
        {
            point[i] = inputs[i].Value;
        }

        function(point, values);
        for (int i = 0; i < inputs.Length; i++)
        {
            if (inputs[i].Tape is not null)
            {
                point[i] += Step;
                function(point, nudged);
                point[i] = inputs[i].Value;
                for (int output = 0; output < count; output++)
                {
                    partials[output * inputs.Length + i] = (nudged[output] - values[output]) / Step;
                }
            }
        }

        var outputs = new Differentiable[count];
        for (int output = 0; output < count; output++)
        {
            outputs[output] = Differentiable.Chain(values[output], inputs, partials.Slice(output * inputs.Length, inputs.Length));
        }

        return outputs;
    }
}
