# A functional test of a small power board: 12 V in, 5 V and 3.3 V out.
#
#   jigline station --procedure examples/power-board --plug-tags simulator
#
# For a real fixture, leave out --plug-tags and set the port in station.yaml:
#
#   plugs: {board: {config: {path: /dev/ttyUSB1}}}
name:
  {
    en: Power board functional test,
    de: Funktionstest Netzteilplatine,
    es: Prueba funcional de la placa de alimentación,
    zh: 电源板功能测试,
  }
version: 1.0.0
description: Checks the firmware, start-up, load regulation and status lights of the PB-100.

unit:
  serial_number:
    description:
      en: On the simulator, try PB-1001. Every serial number passes but PB-0666, which fails.
      de: Im Simulator etwa PB-1001. Jede Seriennummer besteht, nur PB-0666 fällt durch.
      es: En el simulador, pruebe PB-1001. Pasan todos los números de serie salvo PB-0666, que falla.
      zh: 在模拟器上可输入 PB-1001。除 PB-0666 不合格外，其他序列号都会通过。
  part_number:
    default_value: PB-100
    locked: true

parameters:
  full_load_amps: 2.0
  # The pause at each step of the load, in which the board warms and the rail settles.
  settle_ms: 120

plugs:
  - key: board
    name: Test fixture
    typescript: plugs/power-board.ts:PowerBoard
    config: { path: /dev/ttyUSB0 }
  - key: board
    name: Simulated fixture
    typescript: plugs/simulated-power-board.ts:SimulatedPowerBoard
    tags: [simulator]

setup:
  - key: identify
    name: { en: Identify the board, de: Platine erkennen, es: Identificar la placa, zh: 识别电路板 }
    typescript: phases/identify.ts:identify
    timeout: 10s
    measurements:
      - { key: model, name: Model, equals: PB-100 }
      - { key: firmware, name: Firmware, matches: '^1\.\d+\.\d+$' }

main:
  - key: start_up
    name: { en: Start-up, de: Einschalten, es: Arranque, zh: 上电 }
    typescript: phases/start-up.ts:startUp
    timeout: 10s
    measurements:
      - key: ramp
        name: Rails at start-up
        x_axis: { key: time, legend: Time, unit: ms }
        y_axis:
          - key: rail_5v
            legend: 5 V rail
            unit: V
            validators: [{ operator: "<=", expected_value: 5.5 }]
          - key: rail_3v3
            legend: 3.3 V rail
            unit: V
            validators: [{ operator: "<=", expected_value: 3.6 }]
      - key: rise_time
        name: { en: 5 V rise time, de: Anstiegszeit 5 V, es: Subida de 5 V, zh: 5 V 上升时间 }
        unit: ms
        min: 1
        max: 6
        precision: 2
      - key: idle_current
        name: { en: Idle current, de: Ruhestrom, es: Corriente en reposo, zh: 空载电流 }
        unit: mA
        min: 10
        max: 45
        marginal_max: 40
        precision: 1

  - key: load_regulation
    name: { en: Load regulation, de: Lastregelung, es: Regulación de carga, zh: 负载调整 }
    typescript: phases/load-regulation.ts:loadRegulation
    timeout: 60s
    weight: 4
    ui:
      components:
        - { key: load, type: text, size: xl, label: { en: Load, de: Last, es: Carga, zh: 负载 } }
        - {
            key: volts_5v,
            type: text,
            size: xl,
            label: { en: 5 V rail, de: 5-V-Schiene, es: Línea de 5 V, zh: 5 V 电源轨 },
          }
        - {
            key: volts_3v3,
            type: text,
            size: xl,
            label: { en: 3.3 V rail, de: "3,3-V-Schiene", es: "Línea de 3,3 V", zh: 3.3 V 电源轨 },
          }
        - key: curve
          type: chart
          x_label: { en: Load (A), de: Last (A), es: Carga (A), zh: 负载 (A) }
          y_label: { en: Off nominal (%), de: Abweichung (%), es: Desviación (%), zh: 偏差 (%) }
        - { key: sweep, type: progress }
    measurements:
      - key: rail_5v
        name: { en: 5 V rail at full load, de: 5 V bei Volllast, es: 5 V a plena carga, zh: 满载 5 V 电压 }
        unit: V
        nominal: 5
        tolerance: 2%
        precision: 3
      - key: rail_3v3
        name: { en: 3.3 V rail at full load, de: 3.3 V bei Volllast, es: 3.3 V a plena carga, zh: 满载 3.3 V 电压 }
        unit: V
        nominal: 3.3
        tolerance: 2%
        precision: 3
      - key: efficiency
        name: { en: Efficiency, de: Wirkungsgrad, es: Rendimiento, zh: 效率 }
        unit: "%"
        min: 85
        precision: 1

  - key: status_lights
    name: { en: Status lights, de: Statusleuchten, es: Luces de estado, zh: 状态指示灯 }
    ui:
      components:
        - key: lights
          type: image_choice
          label:
            {
              en: "Which lights are on?",
              de: "Welche Leuchten sind an?",
              es: "¿Qué luces están encendidas?",
              zh: 哪些指示灯亮着？,
            }
          description:
            en: A good board shows two green lights.
            de: Eine gute Platine zeigt zwei grüne Leuchten.
            es: Una placa correcta muestra dos luces verdes.
            zh: 合格的电路板会亮两个绿灯。
          bind: measurements.lights
          columns: 3
          aspect: 4/3
          options:
            - value: two_green
              label: { en: Two green, de: Zwei grüne, es: Dos verdes, zh: 两个绿灯 }
              image: images/two-green.svg
            - value: red
              label: { en: One red, de: Eine rote, es: Una roja, zh: 一个红灯 }
              image: images/red.svg
            - value: dark
              label: { en: None, de: Keine, es: Ninguna, zh: 都不亮 }
              image: images/dark.svg
    measurements:
      - key: lights
        name: { en: Status lights, de: Statusleuchten, es: Luces de estado, zh: 状态指示灯 }
        equals: two_green

teardown:
  - key: power_off
    name: { en: Power off, de: Ausschalten, es: Apagar, zh: 断电 }
    typescript: phases/power-off.ts:powerOff
    timeout: 10s
