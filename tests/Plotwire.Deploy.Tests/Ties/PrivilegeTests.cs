using System.Text.RegularExpressions;
using Plotwire.Core.Configuration;
using Plotwire.Core.Functions;
using Plotwire.Core.Ports;
using Plotwire.Hosting;
using Plotwire.Probing;

namespace Plotwire.Deploy.Tests.Ties;

/// <summary>A function is given what its code can reach: less would fail when deployed, and more is a risk.</summary>
public sealed partial class PrivilegeTests
{
    // The settings that have no default, by the member through which code gets at each.
    private static readonly Dictionary<string, string> SettingBehind = new()
    {
        [$"{nameof(Settings)}.get_{nameof(Settings.AdminKey)}"] = Settings.AdminKeyName,
        [$"{nameof(Settings)}.get_{nameof(Settings.WebhookSigner)}"] = Settings.WebhookSecretName,
        [$"{nameof(Settings)}.get_{nameof(Settings.PriceUrl)}"] = Settings.PriceUrlName,
        [$"{nameof(Settings)}.get_{nameof(Settings.ChartBaseUrl)}"] = Settings.ApiUrlName,
        [$"{nameof(IFunctionInvoker)}.{nameof(IFunctionInvoker.InvokeAsync)}"] = HttpFunctionInvoker.UrlSetting,
        [$"{nameof(ProbeSettings)}.get_{nameof(ProbeSettings.Region)}"] = ProbeSettings.RegionName,
        [$"{nameof(ProbeSettings)}.get_{nameof(ProbeSettings.Regions)}"] = ProbeSettings.RegionsName,
    };

    public static TheoryData<string> Functions => [.. Manifest.Functions];

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_may_publish_to_the_topics_that_its_code_names(string name)
    {
        var topics = typeof(Topics).GetFields().Select(field => field.GetValue(null)).Union(Manifest.Names("topics"));

        var needed = ReachableCode.Of(name)
            .Where(body => body.Calls.Any(call => call.DeclaringType == typeof(ITopicPublisher)))
            .SelectMany(body => body.Strings.Where(text => topics.Contains(text)));

        AssertSame(needed, Manifest.Function(name).Texts("publishes"));
        Assert.Empty(needed.Except(Manifest.Names("topics")));
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_may_do_in_each_bucket_what_its_code_does(string name)
    {
        var granted = Manifest.Function(name)["buckets"]!;

        AssertSame(
            ReachableCode.Of(name).Where(body => body.Owner != typeof(ObjectStoreExtensions)).SelectMany(BucketUsesOf),
            granted.AsObject().SelectMany(bucket => granted.Texts(bucket.Key).Select(use => $"{use} {bucket.Key}")));
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_that_keeps_documents_may_use_the_database(string name)
    {
        var calls = ReachableCode.Of(name).SelectMany(body => body.Calls);

        Assert.Equal(
            calls.Any(call => call.DeclaringType == typeof(IDocumentStore)),
            Manifest.Function(name).Texts("roles").Contains("roles/datastore.user"));
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public async Task Each_setting_that_a_function_reads_is_set_for_it_and_no_other_secret(string name)
    {
        var entry = Manifest.Function(name);
        var code = ReachableCode.Of(name).Where(body => body.Owner != typeof(Settings)).ToList();
        var read = code.SelectMany(body => body.Calls)
            .Select(call => SettingBehind.GetValueOrDefault($"{call.DeclaringType!.Name}.{call.Name}"))
            .OfType<string>()
            .Union(code.SelectMany(body => body.Strings).Intersect(Manifest.Names("secrets")));
        AssertSame(read, [.. entry.Texts("settings"), .. entry.Texts("secrets")]);

        await using var project = await StandInProject.DeployedAsync();
        var optional = Manifest.All("secrets").Where(secret => !(bool)secret["generated"]!);
        AssertSame(
            read.Except(optional.Select(secret => secret.Text("name")))
                .Concat(["GOOGLE_CLOUD_PROJECT", "PLOTWIRE_FIRESTORE_DATABASE", "PLOTWIRE_MODULES"]),
            project.Settings(name).Keys);
    }

    private static void AssertSame(IEnumerable<string> needed, IEnumerable<string> given)
    {
        var (missing, spare) = (string.Join(", ", needed.Except(given)), string.Join(", ", given.Except(needed)));
        Assert.True(missing + spare == "", $"Needed, but not given: [{missing}]. Given, but not needed: [{spare}].");
    }

    /// <summary>A bucket is a bare number in compiled code, so its name is taken from the caller's source.</summary>
    private static IEnumerable<string> BucketUsesOf(Body body)
    {
        Type[] stores = [typeof(IObjectStore), typeof(ObjectStoreExtensions)];
        foreach (var call in body.Calls.Where(call => stores.Contains(call.DeclaringType)))
        {
            var source = SourceOf(body.Owner);
            var bucket = Assert.Single(BucketName().Matches(source).Select(match => match.Value).Distinct());
            string[] uses = call.Name switch
            {
                nameof(IObjectStore.WriteAsync) when source.Contains(nameof(ObjectWrite.OnlyIfAbsent)) => ["create"],
                nameof(IObjectStore.WriteAsync) => ["create", "delete"],
                nameof(IObjectStore.DeleteAsync) => ["delete"],
                _ => ["read"],
            };
            foreach (var use in uses)
            {
                yield return $"{use} {bucket.ToLowerInvariant()}";
            }
        }
    }

    private static string SourceOf(Type type)
    {
        var project = type.Assembly.GetName().Name!;
        var folder = Manifest.Functions.Contains(project) ? $"functions/{project}" : $"shared/{project}";
        var files = Directory.GetFiles(Checkout.PathOf(folder), $"{type.Name}.cs", SearchOption.AllDirectories);
        return File.ReadAllText(Assert.Single(files));
    }

    [GeneratedRegex(@"(?<=\bBucket\.)\w+")]
    private static partial Regex BucketName();
}
