using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Measures;
using Plotwire.Channels.Sending;
using Plotwire.Charts;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Notifications;
using Plotwire.Data;
using Plotwire.Functions.Api.Channels;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.WebConsole;

/// <summary>Tells a client who it is and what it may choose from, so that no client keeps such lists.</summary>
internal sealed class CatalogRoutes(ChannelTypes channelTypes, Settings settings) : IRouteGroup
{
    public void Map(Router router) =>
        router.Map("GET", "/v1/catalog", Access.Key, request => Task.FromResult(Show(request)));

    private static void WriteChartChoices(Utf8JsonWriter json)
    {
        json.WriteObjects("chart_types", ChartCatalog.Types, (_, type) =>
        {
            json.WriteString("name", type.Name);
            json.WriteArray("options", type.Options, json.WriteStringValue);
        });
        json.WriteArray("indicators", ChartCatalog.Indicators, json.WriteStringValue);
        json.WriteArray("themes", ChartCatalog.Themes, json.WriteStringValue);
        json.WriteArray("formats", ChartCatalog.Formats, json.WriteStringValue);
        json.WriteObjects("read_overrides", ReadOptions.Overrides, (_, option) =>
        {
            json.WriteString("name", option.Name);
            json.WriteString("description", option.Description);
        });
    }

    private static void WriteAlarmChoices(Utf8JsonWriter json)
    {
        json.WriteArray(
            "severities", Enum.GetValues<Severity>(), severity => json.WriteStringValue(PlainJson.NameOf(severity)));
        json.WriteArray("aggregates", WindowAggregate.Usual, json.WriteStringValue);
        json.WriteArray("operators", ComparisonOperator.Symbols, json.WriteStringValue);
    }

    private static void WriteChannelType(Utf8JsonWriter json, ChannelType type)
    {
        json.WriteString("name", type.Name);
        json.WriteObjects("fields", type.Fields, (_, field) =>
        {
            json.WriteString("name", field.Name);
            json.WriteString("rule", field.Rule);
            json.WriteBoolean("optional", field.IsOptional);
            json.WriteBoolean("secret", field.IsSecret);
        });
    }

    private static void WriteKind(Utf8JsonWriter json, NotificationKind kind)
    {
        json.WriteString("name", PlainJson.NameOf(kind));
        json.WritePropertyName("example");
        json.WriteRawValue(ExampleTemplateVariables.Of(kind));
    }

    private IResult Show(ApiRequest request) => Responses.Ok(json =>
    {
        json.WriteString("workspace", request.Workspace);
        json.WriteBoolean("admin", request.Caller.IsAdmin);
        json.WriteArray("modules", Topology.Modules.Where(settings.HasModule), json.WriteStringValue);
        WriteChartChoices(json);
        WriteAlarmChoices(json);
        json.WriteObjects("channel_types", channelTypes.All, WriteChannelType);
        json.WriteObjects("notification_kinds", Enum.GetValues<NotificationKind>(), WriteKind);
    });
}
