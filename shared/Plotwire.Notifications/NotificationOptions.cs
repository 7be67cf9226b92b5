namespace Plotwire.Notifications;

/// <summary>A notification's options. Each goes into a request unescaped, so each has a strict form.</summary>
internal static class NotificationOptions
{
    public const string SlackChannel = "slack_channel";
    public const string SlackMention = "slack_mention";
    public const string GitHubIssue = "github_issue";
    public const string GitHubSha = "github_sha";
    public const string GitHubState = "github_state";

    public static IReadOnlyList<string> GitHubStates { get; } = ["error", "failure", "pending", "success"];

    public static IReadOnlyDictionary<string, (string Rule, Func<string, bool> IsValid)> Rules { get; } =
        new Dictionary<string, (string, Func<string, bool>)>
        {
            [SlackChannel] = ("a Slack channel's ID, such as C0123456789", IsSlackId),
            [SlackMention] = ("a Slack member's or group's ID, such as U0123456789", IsSlackId),
            [GitHubIssue] = ("the number of an issue or a pull request", text =>
                text.Length is >= 1 and <= 10 && text.All(char.IsAsciiDigit)),
            [GitHubSha] = ("a commit's hash", text => text.Length is >= 7 and <= 64 && text.All(char.IsAsciiHexDigit)),
            [GitHubState] = ($"one of {string.Join(", ", GitHubStates)}", GitHubStates.Contains),
        };

    public static bool IsSlackId(string text) =>
        text.Length is >= 2 and <= 64 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');
}
