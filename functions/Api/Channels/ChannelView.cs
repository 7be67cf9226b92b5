using System.Text.Json;
using Plotwire.Channels.Storage;
using Plotwire.Core.Documents;

namespace Plotwire.Functions.Api.Channels;

/// <summary>A channel as routes show it. It never opens what is sealed, so it has no secret to let slip.</summary>
internal static class ChannelView
{
    public static void Write(Utf8JsonWriter json, Channel channel, string viewer)
    {
        json.WriteString("name", channel.Name);
        json.WriteString("type", channel.Type);
        json.WriteString("status", channel.Status);
        json.WriteBoolean("verified", channel.IsVerified);
        json.WriteBoolean("shared", channel.IsShared);
        json.WriteString("workspace", channel.Workspace);
        if (channel.Workspace != viewer)
        {
            return;
        }

        json.WriteIfPresent("reason", channel.Obstacle);
        foreach (var (name, value) in channel.Fields)
        {
            json.WriteString(name, value);
        }

        json.WriteStartObject("templates");
        foreach (var (kind, templates) in channel.Templates)
        {
            json.WriteStartObject(kind);
            json.WriteIfPresent("subject", templates.Subject);
            json.WriteIfPresent("body", templates.Body);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteTime("created_at", channel.CreatedAt);
    }
}
