using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Functions.Api.Contract;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Cli.Server;

/// <summary>
/// The console sign-in links that <c>serve</c> prints. Browser history keeps URL fragments, so a link holds no key. It
/// holds a single-use ticket that is exchanged for the admin key. Using a ticket prints the next link.
/// </summary>
internal sealed class SignInLinks(Settings settings) : IRouteGroup
{
    private readonly Lock _lock = new();
    private byte[]? _ticket;
    private Action<string> _announce = _ => { };

    public static void AddServices(IServiceCollection services) => services
        .AddSingleton<SignInLinks>()
        .AddSingleton<IRouteGroup>(provider => provider.GetRequiredService<SignInLinks>());

    public void Map(Router router)
    {
        var section = new RouteSection("Sign-in", "The link that serve prints.", Access.Anyone);
        router.Add(section, "POST /v1/sign-in", "signIn", "Exchange a link's ticket for the admin key, once")
            .Body<SignInRequest>()
            .Fails(401, "The ticket is unknown, or has already been used.")
            .Returns(SignInAsync);
    }

    /// <summary>Shows the first link now, and a new link each time one is used.</summary>
    public void Announce(string url, Action<string> show)
    {
        lock (_lock)
        {
            _announce = ticket => show($"{url}/#ticket={ticket}");
            Renew();
        }
    }

    private async Task<AdminKeyResponse> SignInAsync(ApiRequest request)
    {
        var read = new FieldReader(await request.ReadObjectAsync(), "invalid_request");
        return Redeem(read.Value("ticket")?.ToString() ?? "")
            ? new AdminKeyResponse(settings.AdminKey!)
            : throw new ApiException(
                StatusCodes.Status401Unauthorized, "unauthorized", "This link is used up, or from an earlier start.");
    }

    private bool Redeem(string ticket)
    {
        lock (_lock)
        {
            if (_ticket is null || !CryptographicOperations.FixedTimeEquals(_ticket, Encoding.UTF8.GetBytes(ticket)))
            {
                return false;
            }

            Renew();
            return true;
        }
    }

    private void Renew()
    {
        var ticket = Ids.Random();
        _ticket = Encoding.UTF8.GetBytes(ticket);
        _announce(ticket);
    }
}
