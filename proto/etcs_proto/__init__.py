"""The node protocol: `v1/node.proto` and the stubs generated from it."""

PROTOCOL_VERSION = 1
