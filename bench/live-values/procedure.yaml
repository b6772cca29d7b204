# The start of the serial number picks the workload.
name: Live values
unit:
  part_number: { default_value: BENCH }
main:
  - name: Stream
    run_if: { typescript: phases.ts:isStream }
    typescript: phases.ts:stream
    ui:
      requires_input: true
      components:
        - { key: stamp, type: text }
        - { key: took, type: text }
  - name: Unit
    run_if: { typescript: phases.ts:isUnit }
    typescript: phases.ts:testUnit
    measurements:
      - { key: rail, name: Rail, unit: V, min: 4.8, max: 5.2 }
    ui:
      components:
        - { key: trace, type: chart }
        - { key: reading, type: text }
