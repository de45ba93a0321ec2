// Small parts that several cards use.
import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { readNumber, roundTo } from "../../../../modules/util/words.js";

/** With a true minus sign, which lines up with the digits. */
export function figure(value: number, decimals = 0, { signed = false } = {}): string {
  const rounded = roundTo(value, decimals);
  const sign = rounded < 0 ? "−" : signed && rounded > 0 ? "+" : "";
  return sign + Math.abs(rounded).toFixed(decimals);
}

/** Drawings are made at their size on screen, so that their text stays legible on a phone. */
export function useSize(): [RefObject<HTMLDivElement | null>, { width: number; height: number }] {
  const ref = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 300, height: 100 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

interface CardProps {
  title: string;
  /** Buttons beside the title. */
  tools?: ComponentChildren;
  isDropping?: boolean;
  children: ComponentChildren;
}

export function Card({ title, tools, isDropping, children }: CardProps) {
  return (
    <section class={isDropping ? "card dropping" : "card"} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools && <div class="row">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

interface ActionProps {
  primary?: boolean;
  isOff?: boolean;
  onClick(): unknown;
  children: ComponentChildren;
}

/** A button that stays focusable when it has nothing to do, so that the keyboard keeps its place. */
export function Action({ primary, isOff = false, onClick, children }: ActionProps) {
  return (
    <button
      type="button"
      class={primary ? "primary" : undefined}
      aria-disabled={isOff}
      onClick={() => isOff || onClick()}
    >
      {children}
    </button>
  );
}

interface NumberProps {
  label: string;
  unit?: string;
  value: number;
  /** What the up and down keys add. */
  step: number;
  disabled?: boolean;
  /** Gets NaN for text that is not a number. */
  onCommit(value: number): void;
}

/** It reads what the console reads, such as a decimal comma or a unit. */
export function NumberField({ label, unit = "", value, step, disabled, onCommit }: NumberProps) {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    if (typed !== undefined) onCommit(readNumber(typed, unit.toLowerCase()) ?? Number.NaN);
    setTyped(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") commit();
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    setTyped(undefined);
    onCommit(roundTo(value + direction * step, 3));
  };
  return (
    <label class="field">
      <span>{unit ? `${label} (${unit})` : label}</span>
      <input
        type="text"
        autocomplete="off"
        value={typed ?? String(roundTo(value, 3))}
        disabled={disabled}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}

interface TextProps {
  label: string;
  value: string;
  /** Phones then show their keypad. */
  isNumber?: boolean;
  onInput(text: string): void;
}

export function TextField({ label, value, isNumber, onInput }: TextProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        inputmode={isNumber ? "decimal" : undefined}
        autocomplete="off"
        spellcheck={false}
        value={value}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
    </label>
  );
}

interface SelectProps<Value extends string> {
  label: ComponentChildren;
  value: Value;
  choices: Record<Value, string>;
  onChange(value: Value): void;
}

export function Select<Value extends string>(props: SelectProps<Value>) {
  const { label, value, choices, onChange } = props;
  return (
    <label class="field">
      <span>{label}</span>
      <select
        value={value}
        onChange={({ currentTarget }) => {
          const chosen = currentTarget.value as Value;
          currentTarget.value = value; // stays so if the change is refused
          onChange(chosen);
        }}
      >
        {Object.entries<string>(choices).map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface ChipProps {
  checked: boolean;
  disabled?: boolean;
  title?: string;
  /** Makes it one of a group of radio buttons. */
  group?: string;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}

export function Chip({ checked, disabled, title, group, onChange, children }: ChipProps) {
  const kind = group ? ({ type: "radio", name: group } as const) : ({ type: "checkbox" } as const);
  return (
    <label class="chip" title={title}>
      <input
        {...kind}
        checked={checked}
        disabled={disabled}
        onChange={({ currentTarget }) => {
          if (!group) currentTarget.checked = checked; // stays so if the change is refused
          onChange(!checked);
        }}
      />
      {children}
    </label>
  );
}

interface FileProps {
  multiple?: boolean;
  onChoose(files: File[]): Promise<unknown>;
  children: ComponentChildren;
}

export function FileButton({ multiple, onChoose, children }: FileProps) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input
        ref={picker}
        type="file"
        multiple={multiple}
        hidden
        onChange={async ({ currentTarget: input }) => {
          await onChoose([...(input.files ?? [])]);
          input.value = "";
        }}
      />
    </>
  );
}
