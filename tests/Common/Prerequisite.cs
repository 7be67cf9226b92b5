namespace Plotwire.Testing;

internal static class Prerequisite
{
    /// <summary>Skips the test if something that it needs is not installed. With CI=true, the test fails.</summary>
    public static void Require(bool isPresent, string message)
    {
        var isCi = string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase);
        Assert.False(isCi && !isPresent, message);
        Assert.SkipUnless(isPresent, message);
    }
}
