export * from "../../core/display/format-number.ts";
