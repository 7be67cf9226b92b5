namespace Plotwire.Google.Tests.Emulators;

/// <summary>Finds the emulators in an installed Cloud SDK. gcloud itself is never run.</summary>
internal static class CloudSdk
{
    /// <summary>Skips the test where the emulator is not installed, except in CI, where that is a failure.</summary>
    public static string JarOf(string component, string folder)
    {
        var jar = Roots()
            .Select(root => Path.Combine(root, "platform", folder))
            .Where(Directory.Exists)
            .SelectMany(found => Directory.EnumerateFiles(found, "*.jar"))
            .FirstOrDefault();
        var missing = (jar, OnPath("java").Any()) switch
        {
            (null, _) => $"This needs the Cloud SDK's {component}. Put gcloud on PATH, or set CLOUDSDK_ROOT_DIR.",
            (_, false) => "Google's emulators need java on PATH.",
            _ => null,
        };

        Prerequisite.Require(missing is null, missing ?? "");
        return jar!;
    }

    private static IEnumerable<string> Roots() =>
        Environment.GetEnvironmentVariable("CLOUDSDK_ROOT_DIR") is { Length: > 0 } root
            ? [root]
            : OnPath("gcloud").Select(gcloud =>
                Path.GetFullPath("../..", File.ResolveLinkTarget(gcloud, returnFinalTarget: true)?.FullName ?? gcloud));

    private static IEnumerable<string> OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, $"{program}.exe") })
        .Where(File.Exists)
        .Select(Path.GetFullPath);
}
