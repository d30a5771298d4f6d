# The catalogue in four shards, joined into one report. For runners with a shell and Docker.
# Other CI systems need the same two steps: see docs/deployment.md.
stages: [test, report]

etcs-shard:
  stage: test
  parallel: 4
  script:
    - deploy/ci-shard.sh "$CI_NODE_INDEX/$CI_NODE_TOTAL" "out/$CI_NODE_INDEX"
  artifacts:
    when: always
    paths: [out]
    reports:
      junit: out/*/junit.xml

etcs-report:
  stage: report
  when: always
  script:
    - mkdir out/traces && cp out/[0-9]*/traces/* out/traces
    - docker build --tag "etcs-lab:$CI_COMMIT_SHORT_SHA" .
    - >
      docker run --rm --user "$(id -u):$(id -g)" --volume "$PWD/out:/data/out" "etcs-lab:$CI_COMMIT_SHORT_SHA"
      merge out/*/result.json --traces out/traces --json out/result.json --html out/report.html
  artifacts:
    when: always
    paths: [out/report.html, out/result.json]
