using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Emulators;

/// <summary>Starts Google's emulators directly from their jars, so that each is one process to kill.</summary>
internal static class Emulator
{
    private const string FirestoreMain = "com.google.cloud.datastore.emulator.firestore.CloudFirestore";

    // A quick start and a light load matter more here than peak speed.
    private static readonly string[] JavaOptions =
        ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.language=en"];

    public static async Task<ServerProcess> StartFirestoreAsync()
    {
        var jar = CloudSdk.JarOf("cloud-firestore-emulator", "cloud-firestore-emulator");
        return await ServerProcess.StartAsync(port => Java(port, "-cp", jar, FirestoreMain, "start"));
    }

    public static async Task<ServerProcess> StartPubSubAsync(int? onPort = null)
    {
        var jar = CloudSdk.JarOf("pubsub-emulator", "pubsub-emulator/lib");
        return await ServerProcess.StartAsync(port => Java(port, "-jar", jar), onPort);
    }

    private static ChildProcess Java(int port, params string[] arguments) =>
        new("java", [.. JavaOptions, .. arguments, "--host=127.0.0.1", $"--port={port}"]);
}
