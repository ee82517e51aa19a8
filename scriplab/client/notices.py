"""What the client says of its own connection and of a job."""

from scriplab.core.notice import error


class Say:
    bad_address = error("Begin the address with http:// or https://.")
    bad_host_or_port = error(
        "The address needs a host, and any port must be a number up to 65535, as in "
        "http://127.0.0.1:8000."
    )
    bad_proxy = error(
        "{setting} is no proxy's address. Write it as in http://proxy.example:3128, with http, "
        "https or socks5, or unset it."
    )
    socks_needs_a_package = error(
        "{setting} names a SOCKS proxy, which needs the package socksio. Run pip install socksio, "
        "or list the service's host in NO_PROXY."
    )
    bad_authorities = error(
        "{setting} names no certificates that can be read. Correct or unset it."
    )
    proxy_wants_a_login = error(
        "The proxy wants a login. Give it in {setting}, as in http://name:password@proxy:3128, or "
        "list the service's host in NO_PROXY."
    )
    bad_api_key = error("A key has only visible ASCII characters.")
    service_away = error("{address} does not answer: {cause}.")
    foreign_answer = error(
        "The answer has the status {status}, and is not scriplab's. Check the address, and "
        "whether a proxy or a login page stands in between."
    )
    redirected = error(
        "The answer is a redirect ({status}) to {address}, which was not followed. If the service "
        "has moved, use its new address. If that is a login page, use an address without one."
    )
    service_not_trusted = error(
        "The certificate of {address} is not trusted: {cause}. Check the address, or name a "
        "private authority's file in SSL_CERT_FILE."
    )
    tls_failed = error(
        "No secure connection to {address} can be made: {cause}. Check whether its address "
        "begins with http:// instead, or it wants a certificate of yours."
    )
    proxy_refused = error(
        "The proxy refuses to connect to {address}: {cause}. If it wants a login, give that in "
        "HTTPS_PROXY. Or list the host in NO_PROXY."
    )
    job_ended = error("Job {id} is {status}.{causes:more}")
