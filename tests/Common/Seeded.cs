using CsCheck;

namespace Plotwire.Testing;

internal static class Seeded
{
    /// <summary>CsCheck's seed fixes only the first case, so all cases come from one seeded generator.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> inputs, int count)
    {
        var random = new PCG(1, 20_260_105);
        return Enumerable.Range(0, count).Select(index => inputs.Generate(random, null, out _));
    }
}
