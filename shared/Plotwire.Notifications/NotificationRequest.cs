using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Plotwire.Core.Contract;

namespace Plotwire.Notifications;

/// <summary>
/// A notification as users write it, and as it travels on the topic. Stored fingerprints are hashes of this JSON, so
/// the order of the fields must not change.
/// </summary>
internal sealed record NotificationRequest(
    [Description("The version of this format.")] int? Format,
    [MaxLength(ChannelNames.MaxPerMessage)] IReadOnlyList<string>? Channels,
    [Description("One line, with Handlebars variables."), MaxLength(NotificationJson.MaxSubjectLength)] string? Subject,
    [Description("Markdown, with Handlebars variables."), MaxLength(NotificationJson.MaxBodyLength)] string? Body,
    [Description("The variables."), JsonTypes("object")] RawJson? Context,
    [SchemaReference("Job")] RawJson? Chart,
    [Description("Where to read more.")] string? Link,
    [Description("Chooses among a channel's own templates.")] NotificationKind? Kind,
    [Description("Default: info.")] Severity? Severity,
    [Description("Messages that share it arrive in order, as one thread or alert.")] string? Thread,
    [Description("What happens to the thread's alert. Default: triggered.")] IncidentState? State,
    [SchemaReference("NotificationOptions")] IReadOnlyDictionary<string, string>? Options,
    [Description("The same as the Idempotency-Key header.")] string? IdempotencyKey);
