# For the repository that holds your driver, on a shell runner at the bench: see docs/nightly.md.
conformance:
  tags: [panelrig]
  resource_group: panelrig-bench # one job at a time
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - >
      ~/panelrig/build/bin/panelrig nightly --results ~/panelrig-results --reports reports
      --drivers . --driver mine --bench ~/bench.yaml --label "pipeline $CI_PIPELINE_ID"
  artifacts:
    when: always
    paths: [reports/]
    reports:
      junit: reports/report.xml
