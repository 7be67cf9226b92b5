using System.Text.Json.Nodes;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.StandIn;

/// <summary>An error, with the status and reason that Cloud Storage's JSON API documents.</summary>
internal sealed class StorageError(int status, string reason, string message) : Exception(message)
{
    public static StorageError Invalid(string message) => new(400, "invalid", message);

    /// <summary>Errors are plain text for downloads, and JSON for everything else.</summary>
    public Reply ToReply(bool isDownload)
    {
        var detail = new JsonObject { ["domain"] = "global", ["reason"] = reason, ["message"] = Message };
        var error = new JsonObject { ["code"] = status, ["message"] = Message, ["errors"] = new JsonArray(detail) };
        return isDownload
            ? Reply.Of(status, Message, "text/html")
            : Reply.Of(status, new JsonObject { ["error"] = error }.ToJsonString());
    }
}
