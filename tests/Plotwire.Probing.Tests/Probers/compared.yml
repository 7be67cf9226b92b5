# Both blackbox_exporter and Plotwire load this file. The tests replace CA with their own certificate authority.
modules:
  plain: { prober: http }
  brief: { prober: http, timeout: 200ms }
  only_ip6: { prober: http, http: { preferred_ip_protocol: ip6, ip_protocol_fallback: false } }
  teapot: { prober: http, http: { valid_status_codes: [418, 302] } }
  stay: { prober: http, http: { follow_redirects: false } }
  stay_302: { prober: http, http: { follow_redirects: false, valid_status_codes: [302] } }
  head: { prober: http, http: { method: HEAD } }
  post:
    prober: http
    http:
      method: POST
      headers: { Host: shop.test, Content-Type: application/json }
      body: '{"a": 1}'
      fail_if_body_not_matches_regexp: ['^POST shop\.test application/json \Q{"a": 1}\E$']
  typed_get:
    prober: http
    http: { headers: { Content-Type: text/csv }, fail_if_body_not_matches_regexp: ['^GET \S+ text/csv $'] }
  hyphens:
    prober: http
    http: { fail_if_body_not_matches_regexp: ['^[\w-.]+ '], fail_if_body_matches_regexp: ['^[\s-x]'] }
  login: { prober: http, http: { basic_auth: { username: ann, password: hush } } }
  needs_text: { prober: http, http: { fail_if_body_not_matches_regexp: ['(?i)ALL [[:alpha:]]+ \w{4}'] } }
  needs_end: { prober: http, http: { fail_if_body_not_matches_regexp: ['well$'] } }
  needs_line_end: { prober: http, http: { fail_if_body_not_matches_regexp: ['(?m)well$'] } }
  forbids_text: { prober: http, http: { fail_if_body_matches_regexp: [error, well] } }
  needs_header: { prober: http, http: { fail_if_header_not_matches: [{ header: x-stage, regexp: ^live$ }] } }
  forbids_header:
    prober: http
    http: { fail_if_header_matches: [{ header: X-Stage, regexp: li, allow_missing: true }] }
  gzip: { prober: http, http: { compression: gzip, fail_if_body_not_matches_regexp: [well] } }
  small: { prober: http, http: { body_size_limit: 1KB } }
  needs_tls: { prober: http, http: { fail_if_not_ssl: true, tls_config: &trusting { ca_file: CA } } }
  forbids_tls: { prober: http, http: { fail_if_ssl: true, tls_config: *trusting } }
  careless: { prober: http, http: { tls_config: { insecure_skip_verify: true } } }
  other_name: { prober: http, http: { tls_config: { <<: *trusting, server_name: other.test } } }
  tls12: { prober: http, http: { enable_http2: false, tls_config: { <<: *trusting, max_version: TLS12 } } }
  needs_http2: { prober: http, http: { valid_http_versions: [HTTP/2.0], tls_config: *trusting } }

  connect: { prober: tcp }
  handshake: { prober: tcp, tcp: { tls: true, tls_config: *trusting } }
  starttls:
    prober: tcp
    tcp:
      tls_config: *trusting
      query_response:
        - { expect: '^220 (?P<host>\S+) (ESMTP)', send: 'STARTTLS ${host}' }
        - expect: ^220 Go
        - starttls: true
        - send: hello
        - expect: ^250 hello$
  banner: { prober: tcp, tcp: { query_response: [{ send: QUIT }, { expect: ^+OK }] } }

  records:
    prober: dns
    dns:
      query_name: shop.test
      validate_answer_rrs:
        fail_if_not_matches_regexp:
          - "^shop.test.\t300\tIN\t(A\t127.0.0.[12]|NS\tns.shop.test.|SOA\tns.shop.test. shop.test. 257 0 0 0 60\
            |MX\t10 mail.shop.test.|TXT\t\"v=spf1\" \"a\\\\\"b\\\\200\"|AAAA\t::1|SRV\t1 2 443 shop.test.\
            |DS\t7 13 2 ABCD|CAA\t0 issue \"ca.test\")$"
  soa: { prober: dns, dns: { query_name: shop.test., query_type: SOA, transport_protocol: tcp } }
  over_tls:
    prober: dns
    dns: { query_name: shop.test, query_type: A, transport_protocol: tcp, dns_over_tls: true, tls_config: *trusting }
  absent: { prober: dns, dns: { query_name: gone.test } }
  absent_as_wished: { prober: dns, dns: { query_name: gone.test, valid_rcodes: [NXDOMAIN] } }
  addresses: { prober: dns, dns: &a { query_name: shop.test, query_type: A } }
  some: { prober: dns, dns: { <<: *a, validate_answer_rrs: { fail_if_none_matches_regexp: [\.2$] } } }
  all: { prober: dns, dns: { <<: *a, validate_answer_rrs: { fail_if_not_matches_regexp: [\.2$] } } }
  none: { prober: dns, dns: { <<: *a, validate_answer_rrs: { fail_if_matches_regexp: [\.2$] } } }
  not_all: { prober: dns, dns: { <<: *a, validate_answer_rrs: { fail_if_all_match_regexp: [\.2$] } } }
  all_match: { prober: dns, dns: { <<: *a, validate_answer_rrs: { fail_if_all_match_regexp: ['127'] } } }
  authority: { prober: dns, dns: { <<: *a, validate_authority_rrs: { fail_if_not_matches_regexp: [NS] } } }

  ping: { prober: icmp, icmp: { payload_size: 101 } }
