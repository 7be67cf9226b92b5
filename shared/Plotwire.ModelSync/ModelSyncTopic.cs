using Plotwire.Core.Events;
using Plotwire.Input;

namespace Plotwire.ModelSync;

/// <summary>The conventions that publishers and subscribers of the <c>model_sync</c> topic share.</summary>
internal static class ModelSyncTopic
{
    /// <summary>The attribute without which the gem's subscribers drop a message.</summary>
    public const string RequiredAttribute = "service_model_sync";

    /// <summary>
    /// The workspace that a message names, if any. The gem cannot set attributes, so a header also works.
    /// </summary>
    public static string? WorkspaceOf(PubsubMessage message, Limit depth)
    {
        if (message.Attributes.TryGetValue(Workspaces.Attribute, out var workspace))
        {
            return workspace;
        }

        var headers = UserJson.RecoverFields(message.Data, depth, "headers").Value("headers");
        return headers is { ValueKind: JsonValueKind.Object } found
            ? new JsonFields(found).Value(Workspaces.Attribute)?.ToString()
            : null;
    }
}
