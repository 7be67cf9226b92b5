using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Tests.OpenApi;

public sealed partial class DocumentTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;

    [Fact]
    public async Task Every_route_is_described_and_every_description_is_a_route()
    {
        var routes =
            from endpoint in _server.Get<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            from method in endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods
            where method != "HEAD"
            select $"{method} {endpoint.RoutePattern.RawText!.Replace("*", "")} for "
                + endpoint.Metadata.OfType<Access>().Single();

        var described = (await OpenApiValidator.OfAsync(_server)).Operations
            .Select(entry => $"{entry.Method} {entry.Path} for {AccessOf(entry.Operation)}");

        Assert.Empty(routes.Except(described).Select(route => $"Describe {route}"));
        Assert.Empty(described.Except(routes).Select(route => $"There is no {route}"));
    }

    [Fact]
    public async Task Microsofts_reader_parses_the_document_as_OpenAPI_3_1_without_warnings()
    {
        var answer = await _server.Api.As(null).GetAsync("/openapi.json");

        var (document, diagnostic) = OpenApiDocument.Parse(
            answer.Text, "json", new OpenApiReaderSettings { RuleSet = ValidationRuleSet.GetDefaultRuleSet() });

        Assert.Empty(diagnostic!.Errors.Concat(diagnostic.Warnings).Select(fault => $"{fault}"));
        Assert.Equal(OpenApiSpecVersion.OpenApi3_1, diagnostic.SpecificationVersion);
        var job = document!.Paths["/v1/charts"].Operations![HttpMethod.Post].RequestBody!.Content!["application/json"];
        Assert.Equal("8192", job.Schema!.Properties!["width"].Maximum);
        Assert.Equal("*", answer.Header("Access-Control-Allow-Origin"));
    }

    [Fact]
    public async Task Each_operation_has_a_name_of_its_own_a_summary_and_the_parameters_of_its_path()
    {
        var validator = await OpenApiValidator.OfAsync(_server);

        Assert.Distinct(validator.Operations.Select(entry => (string)entry.Operation["operationId"]!));
        Assert.All(validator.Operations, entry =>
        {
            Assert.NotEmpty((string?)entry.Operation["summary"] ?? "");
            Assert.Equal(
                Placeholder().Matches(entry.Path).Select(match => match.Groups[1].Value),
                validator.ParametersOf(entry.Path, entry.Operation)
                    .Where(parameter => (string?)parameter["in"] == "path")
                    .Select(parameter => (string)parameter["name"]!));
        });
    }

    [Fact]
    public async Task Every_reference_leads_to_a_component_and_every_component_is_used()
    {
        var document = (await OpenApiValidator.OfAsync(_server)).Document;

        var used = Reference().Matches(document.ToJsonString()).Select(match => match.Groups[1].Value).ToHashSet();
        var defined = document["components"]!.AsObject()
            .Where(kind => kind.Key != "securitySchemes")
            .SelectMany(kind => kind.Value!.AsObject().Select(component => $"{kind.Key}/{component.Key}"));

        Assert.Empty(used.Except(defined));
        Assert.Empty(defined.Except(used));
    }

    [Theory]
    [InlineData("""{"items": [{"job_id": 1}], "next": null}""", "status")]
    [InlineData("""{"items": [{"job_id": 1, "status": "lost"}], "next": null}""", "/items/0/status")]
    [InlineData("""{"items": [{"job_id": 1, "status": "failed", "finished_at": "noon"}], "next": null}""", "date-time")]
    [InlineData("""{"items": [{"job_id": 1, "status": "failed", "mood": 1}], "next": null}""", "/items/0/mood")]
    public async Task A_response_that_does_not_match_its_schema_is_detected(string answer, string fault)
    {
        var schema = new JsonObject { ["$ref"] = "#/components/schemas/JobStatusPage" };

        var faults = (await OpenApiValidator.OfAsync(_server)).ErrorsOf(schema, JsonElement.Parse(answer));

        Assert.Contains(fault, string.Join('\n', faults));
    }

    private static Access AccessOf(JsonObject operation) =>
        operation["security"]!.AsArray().Count == 0 ? Access.Anyone
        : (string?)operation["responses"]!["403"]?["description"] == "Only the admin key may do this." ? Access.Admin
        : Access.Key;

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("\"#/components/([^\"]+)\"")]
    private static partial Regex Reference();
}
