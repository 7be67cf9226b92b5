namespace Plotwire.Deploy.Tests.Build;

/// <summary>The files that gcloud would upload. Git lists them, because .gcloudignore follows git's rules.</summary>
internal static class Upload
{
    public static async Task<string[]> FilesAsync(string root)
    {
        var git = Programs.Require("git");
        using var empty = new TempFolder();
        (await Programs.RunAsync(git, ["init", "--quiet", "--bare", empty.Root])).AssertExit(0);

        string[] arguments =
        [
            $"--git-dir={empty.Root}", $"--work-tree={root}", "-c", "core.quotePath=false",
            "ls-files", "--others", $"--exclude-from={Checkout.PathOf(".gcloudignore")}",
        ];
        var listing = await Programs.RunAsync(git, arguments, folder: root);
        listing.AssertExit(0);
        return listing.Lines;
    }

    public static async Task CopyToAsync(TempFolder folder)
    {
        foreach (var file in await FilesAsync(Checkout.Root))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(file))!);
            File.Copy(Checkout.PathOf(file), folder.PathOf(file));
        }
    }
}
