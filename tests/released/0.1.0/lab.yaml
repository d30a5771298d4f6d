profile: profile.yaml
shaped: true
timeout_s: 20
