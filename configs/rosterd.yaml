# Settings for rosterd serve. Each key is also a flag (--nats-url) and a variable
# (ROSTERD_NATS_URL). A flag wins over a variable, and a variable over this file.
# Paths are relative to this file. Commented lines show the defaults, or an
# example where there is none. Check your changes with:
#
#   rosterd config check configs/rosterd.yaml

wards:
  - name: example
    # Its names are made up. An upload that is published or saved on the web
    # page takes this file's place until the file itself changes.
    workbook: example.xlsx
    # Minute, hour, day, month, weekday: 06:00 on the 20th of every month.
    schedule: "0 6 20 * *"
    # The schedule's zone, and the workbook's if that names none.
    timezone: Europe/London
    # next-month, this-month, or workbook for the period that the workbook states.
    period: next-month
    # Packs of working-time rules for all of this ward's requests, besides the workbook's.
    # rules: [england-2016]
    # How long a scheduled run keeps improving its roster.
    # effort: 2m

# The embedded server's store, and the published workbooks under out/. The
# default is relative to the folder that rosterd is started in.
# data: rosterd-data

# workers: 8          # Wards that are solved at once.
# memory-mb: 1536     # Large requests wait for their turn, so as to stay within this.
# time-limit: 10m     # A longer solve ends with its best roster so far. It bounds any effort. 0 for none.
# rules: [eu-working-time]  # Packs of working-time rules for every ward.
# max-queue: 10000    # Further requests are refused.
# lease: 10s          # How long a worker may be silent before another takes its job.
# retention-days: 0   # Rosters, inputs, receipts and events are deleted this long after their period ends. 0 keeps them. See docs/privacy.md.
# log-level: info     # debug, info, warn or error.
# log-format: auto    # json, text, or auto for text on a terminal.

# --- NATS ---------------------------------------------------------------------

# The embedded server's address, or off. Beyond loopback it needs credentials.
# Give it some on loopback too if the page has logins.
# nats-listen: 127.0.0.1:4222

# Or join a server or cluster that has JetStream, version 2.10 or later.
# nats-url: nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
# replicas: 3         # The default is 3 on a cluster and 1 otherwise.
# nats-creds: worker.creds
# nats-domain: hub    # The JetStream domain, if the store is not in that server's own.

# What rosterd presents to a server, or what the embedded one demands. Prefer
# the variables ROSTERD_NATS_TOKEN and ROSTERD_NATS_PASSWORD for secrets.
# nats-token: a-long-random-token
# nats-user: rosterd
# nats-password: a-long-random-password

# TLS: the authority to trust, and the client's or the embedded server's own pair.
# nats-ca: ca.pem
# nats-cert: nats-cert.pem
# nats-key: nats-key.pem

# --- Web page and API ---------------------------------------------------------

# The address, or off. Beyond loopback it needs admins or tokens.
# http: 127.0.0.1:8080
# tls-cert: cert.pem
# tls-key: key.pem
# max-upload-mb: 20

# Behind a proxy, which also needs admins or tokens: where people reach the page,
# and whose X-Forwarded-For to believe.
# public-url: https://rosters.example.org
# trusted-proxies: [192.0.2.7]

# Single sign-on: the header in which a trusted proxy names the admin, who must
# be listed below, and then needs no password_hash.
# proxy-header: X-Forwarded-User

# admins:
#   - name: rota-office
#     password_hash: "the output of rosterd config password"
#     wards: ["*"]
#     email: rota@example.org  # Hears of what waits or has failed, if mail is on.
# tokens:
#   - name: payroll
#     sha256: "the second line of rosterd config token"
#     wards: [example]

# --- Mail ---------------------------------------------------------------------

# No mail is sent without a host. Letters carry links, so mail also needs
# public-url. See docs/mail.md.
# smtp-host: mail.example.org
# smtp-from: Rota office <rota@example.org>
# smtp-security: starttls  # starttls, tls or none. starttls never falls back to none.
# smtp-port: 587           # The default is 587 for starttls, 465 for tls and 25 for none.
# smtp-ca: ca.pem          # The authority to trust, in place of the system's.

# If the server asks for a login. Prefer the file, or the variable
# ROSTERD_SMTP_PASSWORD, to writing the password here.
# smtp-user: rosterd
# smtp-password-file: smtp-password.txt
# smtp-password: a-long-random-password
