# The end-of-line test of a 12 V four-wire fan, in Python. The rig is a supply, a PWM source and a tachometer
# behind one SCPI socket.
#
#   jigline run examples/cooling-fan --plug-tags simulator
#
# For a real rig, leave out --plug-tags and set its address in station.yaml:
#
#   plugs: {rig: {config: {host: fan-rig.example.com}}}
name: Cooling fan end-of-line test
version: 1.0.0
description: Checks the blades, the spin-up and the speed curve of the CF-120, and that it coasts freely.

unit:
  serial_number:
    placeholder: CF-1001
    description: On the simulated rig every serial number passes but CF-0666, whose bearing drags.
  part_number:
    default_value: CF-120
    locked: true

parameters:
  supply_volts: 12

execution:
  timeout: 30s

plugs:
  - key: rig
    name: Fan rig
    python: plugs.fan_rig:FanRig
    config: { host: localhost, port: 5025 }
  - key: rig
    name: Simulated fan rig
    python: plugs.simulated_rig:simulated_rig
    tags: [simulator]

setup:
  - name: Prepare the rig
    python: phases.rig_state:prepare

main:
  - key: blades
    name: Inspect the blades
    timeout: 5m
    requirements: [FAN-1]
    ui:
      components:
        - key: condition
          type: radio
          label: Which picture matches the fan?
          bind: measurements.blades
          options:
            - { label: All blades whole, value: whole, image: images/whole.svg }
            - { label: A blade is chipped, value: chipped, image: images/chipped.svg }
            - { label: A blade is missing, value: missing, image: images/missing.svg }
    measurements:
      - { key: blades, name: Blades, equals: whole }

  - key: spin_up
    name: Spin-up
    python: phases.spin_up
    weight: 3
    requirements: [FAN-2, FAN-3]
    ui:
      components:
        - { key: speed, type: text, label: Speed }
        - { key: progress, type: progress }
    measurements:
      - key: run_up
        name: Run-up
        x_axis: { legend: Time, unit: s }
        y_axis:
          - { key: speed, legend: Speed, unit: rpm }
          - key: current
            legend: Current
            unit: A
            aggregations:
              - { type: max, validators: [{ operator: "<=", expected_value: 0.9 }] }
      - { key: rise_time, name: Time to 90 % speed, unit: s, max: 1.2, marginal_max: 1.0, precision: 2 }

  - name: Speed at {duty} %
    python: phases.speed_point
    for_each: { file: speed-curve.csv, types: { duty: number } }
    requirements: [FAN-4]
    # A tachometer that gives no pulses is the fan's fault, and not the station's.
    fail_on: [NoPulses]
    measurements:
      - { key: speed, name: Speed, unit: rpm, nominal: "{rpm}", tolerance: 8%, precision: 0 }
      - { key: current, name: Current, unit: A, max: "{max_amps}", precision: 3 }

  - key: coast_down
    name: Coast-down
    python: phases.coast_down
    weight: 2
    requirements: [FAN-5]
    measurements:
      - { key: speed_kept, name: Speed kept after 1 s, unit: "%", min: 45, precision: 1 }

teardown:
  - name: Switch off
    python: phases.rig_state:switch_off
