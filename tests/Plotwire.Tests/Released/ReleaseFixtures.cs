using System.IO.Compression;

namespace Plotwire.Tests.Released;

/// <summary>The files that record.sh saved for each release, in a folder named after its commit.</summary>
internal static class ReleaseFixtures
{
    private static readonly string Folder = Checkout.PathOf("tests/Plotwire.Tests/Released/Fixtures");

    public static TheoryData<string> Releases =>
        [.. new DirectoryInfo(Folder).GetDirectories().Select(folder => folder.Name)];

    public static string PathOf(string release, string file) => Path.Combine(Folder, release, file);

    public static Stream Unzip(string release, string file) => new GZipStream(
        File.OpenRead(PathOf(release, file)), CompressionMode.Decompress);
}
