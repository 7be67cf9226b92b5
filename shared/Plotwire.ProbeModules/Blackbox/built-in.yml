# The modules that every workspace has. A module of the same name in its own blackbox.yml overrides the one here.
modules:
  http_2xx:
    prober: http
    http: { preferred_ip_protocol: ip4 }
  http_post_2xx:
    prober: http
    http: { preferred_ip_protocol: ip4, method: POST }
  tcp_connect:
    prober: tcp
    tcp: { preferred_ip_protocol: ip4 }
  tls_connect:
    prober: tcp
    tcp: { preferred_ip_protocol: ip4, tls: true }
  tls_expiry:
    prober: tcp
    fail_if_cert_expires_within: 14d
    tcp: { preferred_ip_protocol: ip4, tls: true }
  ssh_banner:
    prober: tcp
    tcp:
      preferred_ip_protocol: ip4
      query_response:
        - expect: "^SSH-2.0-"
        - send: "SSH-2.0-plotwire"
  # An authoritative-only server refuses a query for the root zone, which still shows that the server is up.
  dns_udp:
    prober: dns
    dns: { preferred_ip_protocol: ip4, query_name: ., query_type: NS, valid_rcodes: [NOERROR, REFUSED] }
  icmp:
    prober: icmp
    icmp: { preferred_ip_protocol: ip4 }
