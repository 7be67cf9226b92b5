using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Plotwire.Core.Contract;

namespace Plotwire.Functions.Api.Contract;

internal sealed record HealthResponse([AllowedValues("ok")] string Status);

/// <summary>Only <c>serve</c> takes this request.</summary>
internal sealed record SignInRequest(string Ticket);

internal sealed record AdminKeyResponse(string Key);

/// <summary>Only <c>serve</c> takes this request.</summary>
[Description("A structured CloudEvent.")]
internal sealed record CloudEventRequest(
    [AllowedValues("1.0")] string Specversion,
    string Id,
    string Type,
    string Source,
    [JsonTypes("object")] JsonElement? Data);
