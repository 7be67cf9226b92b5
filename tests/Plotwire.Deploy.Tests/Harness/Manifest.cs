using System.Text.Json;

namespace Plotwire.Deploy.Tests.Harness;

/// <summary>functions/topology.json, as the deployment reads it.</summary>
internal static class Manifest
{
    public static JsonNode Root { get; } =
        JsonNode.Parse(File.ReadAllText(Checkout.PathOf("functions/topology.json")))!;

    public static IReadOnlyList<string> Functions { get; } = Names("functions");

    public static IReadOnlyList<string> EventFunctions { get; } =
        [.. Functions.Where(name => Function(name)["trigger"]!["http"] is null)];

    /// <summary>The deploy.sh options that enable every module.</summary>
    public static string[] EveryModule { get; } =
        [.. All("functions").Select(function => $"--module={function.Text("module")}").Distinct()];

    public static IEnumerable<JsonNode> All(string kind) => Root[kind]!.AsArray().OfType<JsonNode>();

    public static string[] Names(string kind) => [.. All(kind).Select(entry => entry.Text("name"))];

    public static JsonNode Function(string name) => All("functions").Single(entry => entry.Text("name") == name);

    public static string IdOf(string function) => $"plotwire-{JsonNamingPolicy.KebabCaseLower.ConvertName(function)}";

    public static string Text(this JsonNode node, string name) => node[name]!.ToString();

    public static string[] Texts(this JsonNode node, string name) =>
        [.. node[name]!.AsArray().Select(item => item!.ToString())];
}
