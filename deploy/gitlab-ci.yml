# The catalogue in four shards, joined into one report. For runners with a shell and Docker.
# Other CI systems need the same two steps: see docs/deployment.md.
stages: [test, report]

variables:
  # Your cases, scenario files and options, such as: 5100400.* my-scenarios --lab lab.yaml
  ETCS_ARGUMENTS: ""

etcs-shard:
  stage: test
  parallel: 4
  script:
    - (set -f; deploy/ci-shard.sh "$CI_NODE_INDEX/$CI_NODE_TOTAL" "out/$CI_NODE_INDEX" $ETCS_ARGUMENTS)
  artifacts:
    when: always
    paths: [out]
    reports:
      junit: out/*/junit.xml

etcs-report:
  stage: report
  when: always
  script:
    - mkdir -p out/traces && cp out/[0-9]*/traces/* out/traces
    - >
      docker compose run --build --rm -T --user "$(id -u):$(id -g)" --volume "$PWD/out:/data/out" job
      merge out/*/result.json --traces out/traces --json out/result.json --html out/report.html
  artifacts:
    when: always
    paths: [out/report.html, out/result.json]
