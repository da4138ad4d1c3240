import { type Child, createContext, useContext } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import { PageStateContext, type Refusal } from "./state.ts";

const FormContext = createContext<{ id: string; refusal?: Refusal | undefined }>({ id: "" });

interface FormProps {
  action: string;
  children?: Child;
  class?: string;
  id?: string;
  upload?: boolean;
  /** What the page needs in its address to be shown again. */
  query?: Record<string, string>;
  /** A question that must be answered before it is sent. */
  confirm?: string;
  /** Values that are sent without being shown. A refusal does not change them. */
  hidden?: Readonly<Record<string, string | number | undefined>>;
}

/** If it was refused, it keeps what was typed and marks the fields at fault. */
export function Form({ action, children, upload, query, confirm, hidden = {}, ...attributes }: FormProps): JSX.Element {
  const { csrf, refusal: latest } = useContext(PageStateContext);
  const refusal = latest?.action === action ? latest : undefined;
  const id = action
    .replace(/\?.*/, "")
    .replace(/^\/console\/|[^\w]+/g, "-")
    .slice(1)
    .slice(-79);
  return (
    <form
      method="post"
      action={query ? `${action}?${new URLSearchParams(query)}` : action}
      enctype={upload ? "multipart/form-data" : undefined}
      data-confirm={confirm}
      class="stack"
      {...attributes}
    >
      {Object.entries({ csrf, ...hidden }).map(
        ([name, value]) => value !== undefined && <input type="hidden" name={name} value={String(value)} />,
      )}
      <FormContext.Provider value={{ id, refusal }}>{children}</FormContext.Provider>
    </form>
  );
}

interface FieldProps {
  name: string;
  label: string;
  value?: string | number | null | undefined;
  hint?: Child;
  required?: boolean;
  /** Keeps the label for screen readers only. */
  bare?: boolean;
}

interface Control {
  id: string;
  name: string;
  required: boolean | undefined;
  autofocus: boolean;
  "aria-invalid": "true" | undefined;
  "aria-describedby": string | undefined;
}

function Labelled({
  name,
  label,
  value,
  hint,
  required,
  bare,
  render,
}: FieldProps & { render: (control: Control, value: string) => Child }): JSX.Element {
  const { id: formId, refusal } = useContext(FormContext);
  const id = `${formId}-${name}`;
  const problem = refusal?.error.details.errors?.find(
    ({ field }) => field?.split(".").includes(name) || (field === undefined && name === "text"),
  );
  const note = problem?.field ? problem.message : hint;
  const control: Control = {
    id,
    name,
    required,
    autofocus: !!problem?.field,
    "aria-invalid": problem && "true",
    "aria-describedby": note ? `${id}-note` : undefined,
  };
  return (
    <div class="field">
      <label for={id} class={bare ? "visually-hidden" : undefined}>
        {label}
      </label>
      {render(control, refusal?.values.get(name) ?? String(value ?? ""))}
      {note && (
        <p id={`${id}-note`} class={problem?.field ? "problem" : "hint"}>
          {note}
        </p>
      )}
    </div>
  );
}

export function Input({
  type = "text",
  placeholder,
  autocomplete,
  readonly,
  accept,
  ...field
}: FieldProps & {
  type?: string;
  placeholder?: string;
  autocomplete?: string;
  readonly?: boolean;
  accept?: string;
}): JSX.Element {
  // A password is never sent back to the browser.
  const render = (control: Control, value: string): Child => (
    <input
      {...control}
      {...{ type, placeholder, autocomplete, readonly, accept }}
      value={type === "password" || type === "file" ? undefined : value}
      step={type === "number" ? "any" : undefined}
    />
  );
  return <Labelled {...field} render={render} />;
}

export function TextArea({
  rows = 4,
  code,
  placeholder,
  ...field
}: FieldProps & { rows?: number; code?: boolean; placeholder?: string }): JSX.Element {
  // HTML drops a line break that opens a textarea, so one is added to keep the text's own.
  const render = (control: Control, value: string): Child => (
    <textarea
      {...control}
      rows={rows}
      class={code ? "code" : undefined}
      spellcheck={!code}
      placeholder={placeholder}
    >{`\n${value}`}</textarea>
  );
  return <Labelled {...field} render={render} />;
}

export type Option = string | readonly [value: string, label: string];

export function Select({ options, ...field }: FieldProps & { options: readonly Option[] }): JSX.Element {
  const render = (control: Control, current: string): Child => (
    <select {...control}>
      {options.map((option) => {
        const [value, label] = typeof option === "string" ? [option, option] : option;
        return (
          <option value={value} selected={value === current}>
            {label}
          </option>
        );
      })}
    </select>
  );
  return <Labelled {...field} render={render} />;
}

export function Checkbox({
  name,
  label,
  value = "true",
  checked,
}: {
  name: string;
  label: Child;
  value?: string;
  checked?: boolean | undefined;
}): JSX.Element {
  const { refusal } = useContext(FormContext);
  return (
    <label class="check">
      <input
        type="checkbox"
        name={name}
        value={value}
        checked={refusal ? refusal.values.getAll(name).includes(value) : checked}
      />
      <span>{label}</span>
    </label>
  );
}

export function Choices({
  name,
  legend,
  options,
  checked = [],
}: {
  name: string;
  legend: string;
  options: readonly Option[];
  checked?: readonly string[] | undefined;
}): JSX.Element {
  const pairs = options.map((option) => (typeof option === "string" ? ([option, option] as const) : option));
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="choices">
        {pairs.map(([value, label]) => (
          <Checkbox name={name} value={value} label={label} checked={checked.includes(value)} />
        ))}
      </div>
    </fieldset>
  );
}

export function Button({
  primary,
  danger,
  children,
  ...attributes
}: {
  primary?: boolean;
  danger?: boolean;
  children: Child;
  name?: string;
  value?: string;
  formaction?: string;
}): JSX.Element {
  return (
    <button type="submit" class={primary ? "primary" : danger ? "danger" : undefined} {...attributes}>
      {children}
    </button>
  );
}

/** A button that is a whole form. */
export function ActionButton({
  primary,
  danger,
  children,
  ...form
}: Omit<FormProps, "class"> & { primary?: boolean; danger?: boolean }): JSX.Element {
  return (
    <Form {...form} class="inline">
      <Button primary={primary} danger={danger}>
        {children}
      </Button>
    </Form>
  );
}

/** A GET form whose fields narrow the page. */
export function Filters({ children, label = "Filter" }: { children: Child; label?: string }): JSX.Element {
  return (
    <form method="get" class="filters">
      <FormContext.Provider value={{ id: "filter" }}>{children}</FormContext.Provider>
      <Button>{label}</Button>
    </form>
  );
}
