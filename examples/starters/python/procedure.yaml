name: Starter
version: "1.0"

unit:
  part_number:
    default_value: PCB-100

plugs:
  # A simulator's runs stay out of yield. List the real instrument under the same name with the tag
  # "hardware", and choose it with --plug-tags hardware or in the station's settings.
  - name: Supply
    python: plugs.simulated_supply:SimulatedSupply
    tags: [simulator]
    config:
      volts: 5.0

main:
  - name: Measure output
    python: phases.output:measure_output
    timeout: 10s
    measurements:
      - name: Output voltage
        unit: V
        min: 4.75
        max: 5.25

# Teardown runs whatever happened above.
teardown:
  - name: Power off
    python: phases.output:power_off
