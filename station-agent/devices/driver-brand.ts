/** Marks a built-in driver and its subclasses, whose options Python may give as snake_case keywords. */
export const DRIVER_BRAND: unique symbol = Symbol.for("jigline.driver");
