using System.Reflection;
using System.Runtime.CompilerServices;
using Plotwire.Core.Configuration;

namespace Plotwire.Tests.Architecture;

/// <summary>Holds the table of which assembly may use which. The command-line tool may use all of them.</summary>
public sealed class BoundaryTests
{
    private const string Tool = "plotwire";

    private static readonly Dictionary<string, string> Uses = new()
    {
        ["Alarms"] = "Core Data Datasets Monitoring Notifications",
        ["Channels"] = "Core Notifications",
        ["Charts"] = "Data",
        ["Core"] = "",
        ["Data"] = "",
        ["Datasets"] = "Core Data",
        ["Google"] = "Core Hosting",
        ["Hosting"] = "Core",
        ["Local"] = "Core Hosting",
        ["ModelSync"] = "Core",
        ["Monitoring"] = "Core",
        ["Notifications"] = "Core",
        ["ProbeModules"] = "Core Monitoring",
        ["Probing"] = "Core Monitoring ProbeModules",
        ["Rendering"] = "Charts Core Data Datasets ModelSync Monitoring",
        ["Api"] =
            "Alarms Channels Charts Core Data Datasets Google Hosting ModelSync Monitoring Notifications "
            + "ProbeModules Probing Rendering",
        ["EvaluateAlarms"] = "Alarms Core Google Hosting Monitoring Notifications",
        ["NotifyBuild"] = "Core Google Hosting Notifications",
        ["NotifyCaller"] = "Core Google Hosting ModelSync Notifications",
        ["ParseUpload"] = "Core Data Datasets Google Hosting ProbeModules",
        ["RenderChart"] = "Charts Core Data Datasets Google Hosting Rendering",
        ["RetryDeadLetter"] = "Core Google Hosting ModelSync Notifications",
        ["RunProbes"] = "Core Google Hosting Monitoring ProbeModules Probing",
        ["SendNotification"] = "Channels Core Google Hosting Notifications Rendering",
        ["SyncModel"] = "Core Datasets Google Hosting ModelSync",
    };

    private static readonly string[] PublicLibraries = ["Data", "Charts"];

    public static TheoryData<string> Names => [.. Uses.Keys];

    [Fact]
    public void The_table_has_every_library_and_every_function() => Assert.Equal(
        new[] { "shared", "functions" }
            .SelectMany(folder => Directory.GetFiles(Checkout.PathOf(folder), "*.csproj", SearchOption.AllDirectories))
            .Select(project => ShortName(Path.GetFileNameWithoutExtension(project)))
            .Order(),
        Uses.Keys.Order());

    [Theory]
    [MemberData(nameof(Names))]
    public void An_assembly_uses_exactly_the_libraries_of_its_row(string name) =>
        Assert.Equal(RowOf(name).Order(), ReferencesOf(Load(name)).Order());

    [Theory]
    [MemberData(nameof(Names))]
    public void Internal_types_are_open_only_to_assemblies_that_use_them(string name)
    {
        var friends = Load(name).GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Where(friend => !friend.EndsWith(".Tests", StringComparison.Ordinal) && !friend.Contains(".Benchmarks."));

        Assert.All(friends, friend => Assert.Contains(name, ReferencesOf(Assembly.Load(friend))));
    }

    [Fact]
    public void Only_the_two_published_libraries_have_public_types() => Assert.Empty(
        Uses.Keys.Except(PublicLibraries).Select(Load).Append(Assembly.Load(Tool))
            .SelectMany(assembly => assembly.GetExportedTypes())
            .Select(type => type.FullName)
            .Except(["Program"]));

    private static string[] RowOf(string name) => Uses[name].Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string ShortName(string assembly) => assembly.Replace("Plotwire.", "");

    private static Assembly Load(string name) => Assembly.Load(Topology.Find(name) is null ? $"Plotwire.{name}" : name);

    private static IEnumerable<string> ReferencesOf(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Select(reference => ShortName(reference.Name!))
        .Where(Uses.ContainsKey);
}
