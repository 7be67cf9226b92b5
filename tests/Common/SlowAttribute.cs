using Xunit.v3;

namespace Plotwire.Testing;

/// <summary>
/// Puts tests in the slow tier: deployment scripts, emulators, the browser and fault runs. <c>dotnet test</c> leaves
/// them out, unless PLOTWIRE_SLOW_TESTS is 1 or a <c>--filter</c> selects them.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Tier", "Slow")];
}
