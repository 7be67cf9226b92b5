using Plotwire.Core.DeadLetters;

namespace Plotwire.Functions.Api.DeadLetters;

/// <summary>Selects dead letters by a request's parameters. With no state, it selects the open ones.</summary>
internal sealed record DeadLetterFilter(
    string Workspace,
    DeadLetterState? State,
    string? Function,
    string? Reason,
    string? JobId,
    DateTimeOffset? Before,
    DateTimeOffset? Since)
{
    public bool WantsOpen => State is null or DeadLetterState.Waiting or DeadLetterState.Parked;

    public bool HasConditions =>
        this with { Workspace = "" } != new DeadLetterFilter("", null, null, null, null, null, null);

    public static ApiRoute Declare(ApiRoute route) => route
        .Query<DeadLetterState>("state", "Default: waiting and parked.")
        .Query("function", "Only dead letters for this function.")
        .Query("reason", "Only dead letters with this reason.")
        .Query("job_id", "Only dead letters about this job.")
        .Query("older_than", "A duration, such as 2h.")
        .Query("newer_than", "A duration, such as 2h.")
        .Query<bool>("all", "A change without any filter needs this.");

    public static DeadLetterFilter From(ApiRequest request, DateTimeOffset now)
    {
        // Ignoring a misspelt filter would discard more than was meant.
        request.RefuseUnknownParameters();
        return new DeadLetterFilter(
            WorkspaceIn(request),
            StateIn(request),
            request.Query("function"),
            request.Query("reason"),
            request.Query("job_id"),
            now - AgeIn(request, "older_than"),
            now - AgeIn(request, "newer_than"));
    }

    /// <summary>The caller's workspace, or the one that the admin names, or * for all.</summary>
    public static string WorkspaceIn(ApiRequest request) => request.Query("workspace") switch
    {
        var name when name is null || name == request.Workspace => request.Workspace,
        _ when !request.Caller.IsAdmin => throw ApiException.AdminOnly(),
        var name when name == DeadLetter.AllWorkspaces || Workspaces.IsValid(name!) => name!,
        _ => throw ApiException.Invalid("workspace", $"{Workspaces.Rule}, or *"),
    };

    public bool Matches(DeadLetter letter) =>
        (State is null || letter.State == State)
        && (Function is null || Function.Equals(letter.Function, StringComparison.OrdinalIgnoreCase))
        && (Reason is null || Reason == letter.Failure.Reason)
        && (JobId is null || JobId == letter.JobId)
        && (Before is null || letter.CreatedAt <= Before)
        && (Since is null || letter.CreatedAt >= Since);

    private static DeadLetterState? StateIn(ApiRequest request) => request.Query("state") switch
    {
        null => null,
        var text when text.All(char.IsAsciiLetter) && Enum.TryParse<DeadLetterState>(text, true, out var state) =>
            state,
        _ => throw ApiException.Invalid("state", "waiting, parked, replayed or discarded"),
    };

    private static TimeSpan? AgeIn(ApiRequest request, string name) => request.Query(name) is { } text
        ? Durations.From(text) ?? throw ApiException.Invalid(name, "a duration such as 30m, 2h or 7d")
        : null;
}
