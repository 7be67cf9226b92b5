using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.Contract;

internal sealed record NewKeyRequest(
    [Description("Default: default.")] string? Workspace,
    [Description("A note on who has the key."), MaxLength(NewKeyRequest.MaxNameLength)] string? Name)
{
    public const int MaxNameLength = 200;
}

internal sealed record KeyResponse(
    string Id,
    string Workspace,
    string? Name,
    DateTimeOffset CreatedAt,
    DateTimeOffset? RevokedAt,
    [Description("The key itself. Only the response that creates it has this field.")] string? Key = null)
{
    public static KeyResponse From(string id, ApiKey key) =>
        new(id, key.Workspace, key.Name, key.CreatedAt, key.RevokedAt);
}

internal sealed record AuditEntryResponse(
    DateTimeOffset Time,
    [Description("A key's ID, or admin.")] string Actor,
    [Description("Such as key.create or letter.replay.")] string Action,
    [Description("What was changed.")] string Subject,
    string Workspace);
