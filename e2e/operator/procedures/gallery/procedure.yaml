# Every component and every verdict. The start of the serial number picks the phases that run.
name: { en: Gallery, de: Galerie, es: Galería, zh: 组件展示 }
version: 2.4.1
unit:
  serial_number: { pattern: "[^!]+" }
  part_number: { default_value: PB-100 }

main:
  - name: { en: Self test, de: Selbsttest, es: Autoprueba, zh: 自检 }
    typescript: phases.ts:selfTest
    timeout: 1h
    measurements:
      - {
          key: rail,
          name: { en: Rail voltage, de: Spannung, zh: 电压 },
          unit: V,
          min: 4.8,
          max: 5.2,
          marginal_max: 5.15,
        }
      - { key: ripple, name: Ripple, unit: mV, max: 50 }

  - name: Firmware boot
    run_if: { typescript: phases.ts:onTimeout }
    typescript: phases.ts:waitForAbort
    timeout: 100ms

  - name: Soak
    run_if: { typescript: phases.ts:onHold }
    typescript: phases.ts:waitForAbort
    weight: 2

  - name: Text
    run_if: { typescript: phases.ts:onText }
    ui:
      components:
        - key: code
          type: text_input
          label: Board code
          description: It is printed beside the connector.
          placeholder: ABC
          prefix: SN-
          suffix: /EU
          min_length: 3
          max_length: 5
          pattern: "[A-Z]+"
          pattern_message: Capital letters only
          bind: measurements.code
        - { key: spaced, type: text_input, label: Spacer, trim: false, default_value: " x " }
        - {
            key: notes,
            type: textarea,
            label: Notes,
            placeholder: Anything odd,
            rows: 4,
            max_length: 10,
            required: false,
          }
    measurements:
      - { key: code, name: Board code }

  - name: Numbers
    run_if: { typescript: phases.ts:onNumber }
    ui:
      components:
        - {
            key: volts,
            type: number_input,
            label: Target voltage,
            min: 0,
            max: 12,
            step: 0.1,
            prefix: DC,
            suffix: V,
            placeholder: "0.0",
          }
        - { key: torque, type: slider, label: Torque, min: 0, max: 10, step: 0.5, suffix: Nm }

  - name: Choices
    run_if: { typescript: phases.ts:onChoice }
    ui:
      components:
        - { key: cover, type: switch, label: Cover closed }
        - key: door
          type: switch
          label: Door
          default_value: true
          options: [{ label: Locked, value: "true" }, { label: Open, value: "false" }]
        - { key: finish, type: radio, label: Finish, options: [Smooth, Scratched, Dented] }
        - key: line
          type: select
          label: Production line
          placeholder: Choose a line
          options: [{ label: Line A, value: a }, { label: Line B, value: b }]
        - { key: checks, type: checklist, label: Before power, options: [Supply, Cable, Antenna] }
        - { key: defects, type: multiselect, label: Defects, required: false, options: [Chip, Crack, Stain, Smell] }

  - name: Pictures
    run_if: { typescript: phases.ts:onPicture }
    ui:
      components:
        - key: shape
          type: image_choice
          label: Which mark is on the case?
          options:
            - { label: Round, value: round, image: ./images/round.svg }
            - { label: Pointed, value: pointed, image: images/pointed.svg }
            - label: Plain
              value: plain
              image: "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='8' height='8'%3E%3Cpath fill='silver' d='M0 0h8v8H0z'/%3E%3C/svg%3E"
        - key: marks
          type: image_checklist
          label: Which marks are on the lid?
          columns: 3
          aspect: 16/9
          fit: cover
          width: 160px
          height: 90px
          options:
            - { label: Circle, value: circle, image: images/round.svg }
            - { label: Triangle, value: triangle, image: images/pointed.svg }

  - name: { en: Sweep, de: Durchlauf, es: Barrido, zh: 扫描 }
    run_if: { typescript: phases.ts:onLive }
    typescript: phases.ts:sweep
    ui:
      requires_input: true
      components:
        - { key: trace, type: chart, label: Output, x_label: Time (s), y_label: Volts }
        - { key: reading, type: text, label: Live voltage, size: 2xl, color: lime, font: monospace }
        - { key: done, type: progress, label: Points taken, min: 0, max: 200, default_value: 10 }

  - name: Briefing
    run_if: { typescript: phases.ts:onBriefing }
    typescript: phases.ts:swapPicture
    ui:
      requires_input: true
      components:
        - {
            key: photo,
            type: image,
            label: Reference,
            default_value: images/round.svg,
            width: 80%,
            aspect: 16/9,
            fit: contain,
          }
        - { key: words, type: text, label: "<img src=x onerror=alert(1)>", default_value: "<script>alert(2)</script>" }
        - { key: tall, type: image, label: Strip, default_value: images/round.svg, height: 10% }

  - name: { en: Lamp, de: Leuchte, es: Piloto, zh: 指示灯 }
    run_if: { typescript: phases.ts:onAsk }
    timeout: 10m
    ui:
      components:
        - key: lamp
          type: radio
          label: { en: Is the lamp lit?, de: Leuchtet die Lampe?, es: ¿Está encendido el piloto?, zh: 指示灯亮了吗？ }
          default_value: lit
          options:
            - { value: lit, label: { en: Lit, de: Leuchtet, es: Encendido, zh: 亮 } }
            - { value: dark, label: { en: Dark, de: Dunkel, es: Apagado, zh: 不亮 } }

  - name: Unplug
    run_if: { typescript: phases.ts:onAsk }
    ui:
      requires_input: true
      components:
        - { key: advice, type: text, default_value: Unplug the lamp., size: xl }

teardown:
  - name: Power off
    typescript: phases.ts:powerOff
