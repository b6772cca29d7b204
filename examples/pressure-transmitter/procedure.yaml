# Calibrates a HART pressure transmitter against a SCPI meter, with a SCPI pressure controller as the source.
#
#   jigline run examples/pressure-transmitter --serial PT-1001 --plug-tags simulator
#
# For real instruments, leave out --plug-tags and give their addresses in station.yaml:
#
#   plugs:
#     transmitter: {config: {path: /dev/ttyUSB1}}
#     meter: {config: {host: meter.example.com}}
#     source: {config: {host: controller.example.com}}
#
# The commands for the controller are in phases/pressure.ts. Compare them with its manual first.
name:
  en: Pressure transmitter calibration
  de: Kalibrierung Druckmessumformer
  es: Calibración del transmisor de presión
  zh: 压力变送器校准
version: 1.0.0
description: Ranges, zeroes and trims the PT-200, and verifies its 4 to 20 mA output at five pressures.

unit:
  serial_number:
    placeholder: PT-1001
    description:
      en: On the simulated bench every serial number passes but PT-0666, which fails.
      de: Am simulierten Prüfplatz besteht jede Seriennummer außer PT-0666, die durchfällt.
      es: En el banco simulado pasan todos los números de serie salvo PT-0666, que falla.
      zh: 在模拟工位上，除 PT-0666 不合格外，其他序列号都会通过。
  part_number:
    default_value: PT-200
    locked: true

parameters:
  full_scale_bar: 10
  # The pause after each change of pressure or current, before the meter is read.
  settle_ms: 200

plugs:
  - key: source
    name: Pressure controller
    driver: scpi
    config: { timeout: 2s, check_errors: true }
  - key: meter
    name: Loop meter
    driver: scpi
    config: { timeout: 2s, check_errors: true }
  - key: transmitter
    name: HART modem
    driver: hart
    config: { path: /dev/ttyUSB0, timeout: 600ms }

  - key: source
    name: Simulated pressure controller
    typescript: simulator/plugs.ts:SimulatedSource
    tags: [simulator]
  - key: meter
    name: Simulated loop meter
    typescript: simulator/plugs.ts:simulatedMeter
    uses: [source]
    tags: [simulator]
  - key: transmitter
    name: Simulated transmitter
    typescript: simulator/plugs.ts:simulatedTransmitter
    uses: [source]
    tags: [simulator]

execution:
  timeout: 2m

setup:
  - key: identify
    name: { en: Identify, de: Erkennen, es: Identificar, zh: 识别 }
    typescript: phases/identify.ts:identify
    measurements:
      - { key: hart_revision, name: HART revision, min: 6 }
      - { key: unique_id, name: Unique id }
      - { key: malfunction, name: Malfunction, equals: false }

main:
  - key: set_range
    name: { en: Range and zero, de: Messbereich und Nullpunkt, es: Rango y cero, zh: 量程与零点 }
    typescript: phases/set-range.ts:setRange
    measurements:
      - { key: zero_as_found, name: Zero as found, unit: bar, min: -0.1, max: 0.1, precision: 4 }
      - { key: zero_as_left, name: Zero as left, unit: bar, min: -0.002, max: 0.002, precision: 4 }

  - key: trim_loop
    name:
      { en: Trim the loop current, de: Schleifenstrom abgleichen, es: Ajustar la corriente de lazo, zh: 微调回路电流 }
    typescript: phases/trim-loop.ts:trimLoop
    weight: 2
    measurements:
      - { key: low_as_found, name: 4 mA as found, unit: mA, nominal: 4, tolerance: 0.2, precision: 4 }
      - { key: high_as_found, name: 20 mA as found, unit: mA, nominal: 20, tolerance: 0.2, precision: 4 }
      - { key: low_as_left, name: 4 mA as left, unit: mA, nominal: 4, tolerance: 0.004, precision: 4 }
      - { key: high_as_left, name: 20 mA as left, unit: mA, nominal: 20, tolerance: 0.004, precision: 4 }

  - key: verify
    name:
      { en: Verify at five pressures, de: Prüfen bei fünf Drücken, es: Verificar a cinco presiones, zh: 五点压力验证 }
    typescript: phases/verify.ts:verify
    weight: 3
    ui:
      components:
        - key: reading
          type: text
          label: { en: Pressure and current, de: Druck und Strom, es: Presión y corriente, zh: 压力与电流 }
          size: 2xl
          font: monospace
        - { key: sweep, type: progress }
    measurements:
      - key: error_curve
        name: Error over the range
        x_axis: { key: pressure, legend: Pressure, unit: bar }
        y_axis:
          - key: analog
            legend: Loop current
            unit: "% of span"
            validators: [{ operator: ">=", expected_value: -0.1 }, { operator: "<=", expected_value: 0.1 }]
          - key: digital
            legend: HART reading
            unit: "% of span"
            validators: [{ operator: ">=", expected_value: -0.1 }, { operator: "<=", expected_value: 0.1 }]
      - { key: worst_error, name: Worst error, unit: "% of span", max: 0.1, marginal_max: 0.08, precision: 3 }

# Two phases, so that a fault in one does not keep the other from running.
teardown:
  - key: vent
    name: { en: Vent, de: Entlüften, es: Ventear, zh: 泄压 }
    typescript: phases/make-safe.ts:vent
  - key: release_loop
    name:
      { en: Release the loop current, de: Schleifenstrom freigeben, es: Liberar la corriente de lazo, zh: 释放回路电流 }
    typescript: phases/make-safe.ts:releaseLoop
