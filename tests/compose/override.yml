# The name of a node that a test has cut off must not be looked up outside this machine.
services:
  orchestrator:
    dns: [127.0.0.1]
    dns_search: ["."]
