using Plotwire.Core.Uploads;

namespace Plotwire.Core.Jobs;

/// <summary>A job's <c>model_sync</c> field: the application record that receives the outcome.</summary>
/// <param name="Klass">The model that the application subscribes from.</param>
/// <param name="Action">The action that it subscribes to.</param>
/// <param name="Id">The record's ID. Null means the job's ID.</param>
/// <param name="TargetAppKey">The app keys that should process the message. Null means all.</param>
internal sealed record ModelSyncTarget(string Klass, string Action, JobId? Id = null, string? TargetAppKey = null)
{
    public const string Field = "model_sync";

    public const string KlassRule =
        "a name of at most 200 characters, with no padding, control character, backslash, or empty, '.' or '..' part";

    private const int MaxKlassLength = 200;
    private const string DefaultAction = "update";
    private const int MaxTextLength = 500;

    /// <summary>A model's name must be a valid dataset name, because it is the default name of its dataset.</summary>
    public static bool IsKlass(string name) =>
        name.Length <= MaxKlassLength && name == name.Trim() && UploadName.IsValid(name);

    /// <exception cref="JobException">The value is invalid.</exception>
    public static ModelSyncTarget Read(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return value.ValueKind == JsonValueKind.String && IsKlass(value.ToString())
                ? new ModelSyncTarget(value.ToString(), DefaultAction)
                : throw new JobException(
                    ErrorCodes.InvalidJob, $"{Field} must be a model's name, or an object with a klass.", Field);
        }

        var read = new FieldReader(value, ErrorCodes.InvalidJob, $"{Field}.");
        read.AllowOnly(["klass", "id", "action", "target_app_key"]);
        return new ModelSyncTarget(
            read.Text("klass", KlassRule, IsKlass)
                ?? throw read.Invalid("klass", KlassRule),
            read.Text("action", "a word other than destroy", IsAction) ?? DefaultAction,
            read.Value("id") is { } id ? JobId.From(id) ?? throw read.Invalid("id", "an integer or text") : null,
            read.Text("target_app_key", MaxTextLength));
    }

    // A chart's outcome must never delete a record.
    private static bool IsAction(string action) =>
        action is { Length: > 0 and <= MaxTextLength } and not "destroy"
        && action.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
}
