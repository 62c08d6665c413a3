/// The one-instruction faults that can be put into compiled code.
module Ssvh.Mutation.Operators

open System
open Mono.Cecil
open Mono.Cecil.Cil

type Change =
    {
        Description: string
        /// A pattern that the statement's source must match, or else the instruction is the compiler's own.
        Source: string
        /// Whether the source must match once for each such instruction. A condition may compile to any number of jumps.
        Counted: bool
        Apply: MethodDefinition -> Instruction -> unit
    }

let private become (code: OpCode) (operand: obj) (instruction: Instruction) =
    instruction.OpCode <- code
    instruction.Operand <- operand

let private counted description source apply = Some { Description = description; Source = source; Counted = true; Apply = apply }

let private swap description source (code: OpCode) = counted description source (fun _ -> become code null)

let private negation apply =
    Some
        { Description = "condition negated"
          Source = @"\b(if|elif|while|when|is)\b| [<>]=? | [=!]= | <> | \? |&&|\|\|"
          Counted = false
          Apply = apply }

/// The jump now skips a new jump to its old target, which is right for integers and for NaN alike.
let private invertJump (method: MethodDefinition) (jump: Instruction) =
    let target, next = jump.Operand :?> Instruction, jump.Next
    method.Body.GetILProcessor().InsertAfter(jump, Instruction.Create(OpCodes.Br, target))
    jump.Operand <- next

let private invertValue (method: MethodDefinition) (comparison: Instruction) =
    let code = method.Body.GetILProcessor()
    code.InsertAfter(comparison, Instruction.Create OpCodes.Ceq)
    code.InsertAfter(comparison, Instruction.Create OpCodes.Ldc_I4_0)

let private renameCall (name: string) (_: MethodDefinition) (call: Instruction) =
    let called = call.Operand :?> MethodReference
    let other = MethodReference(name, called.ReturnType, called.DeclaringType)

    called.Parameters
    |> Seq.iter (fun parameter -> other.Parameters.Add(ParameterDefinition parameter.ParameterType))

    call.Operand <- other

let private dropCall (method: MethodDefinition) (call: Instruction) =
    let called = call.Operand :?> MethodReference
    become OpCodes.Nop null call

    for _ in 1 .. called.Parameters.Count + (if called.HasThis then 1 else 0) do
        method.Body.GetILProcessor().InsertAfter(call, Instruction.Create OpCodes.Pop)

let private ofCall (called: MethodReference) =
    let named = $@"(?i)\b{called.Name}\b"

    match called.DeclaringType.FullName, called.Name with
    | "System.Math", "Min" -> counted "min → max" named (renameCall "Max")
    | "System.Math", "Max" -> counted "max → min" named (renameCall "Min")
    | "System.Math", ("Sqrt" | "Abs" | "Log" | "Exp") when called.Parameters.Count = 1 ->
        swap $"{called.Name.ToLowerInvariant()} dropped" named OpCodes.Nop
    // Keeping a spare buffer changes no result.
    | "Ssvh.Core.Numerics.Buffers", _ -> None
    | owner, name when
        owner.StartsWith("Ssvh.", StringComparison.Ordinal)
        && called.ReturnType.MetadataType = MetadataType.Void
        && Char.IsUpper name[0]
        ->
        counted $"call of {name} dropped" named dropCall
    | _ -> None

let private isSum (instruction: Instruction) =
    not (isNull instruction) && (instruction.OpCode = OpCodes.Add || instruction.OpCode = OpCodes.Sub)

/// The fault for an instruction, if it has one. The method's macros must have been expanded.
let changeOf (instruction: Instruction) : Change option =
    match instruction.OpCode.Code with
    | Code.Add -> swap "+ → -" @"\s\+=?\s" OpCodes.Sub
    | Code.Sub -> swap "- → +" @"\s-=?\s" OpCodes.Add
    | Code.Mul -> swap "* → /" @"\s\*=?\s" OpCodes.Div
    | Code.Div -> swap "/ → *" @"\s/=?\s" OpCodes.Mul
    | Code.Neg -> swap "sign dropped" @"(?<![\w)\]])-[A-Za-z(]" OpCodes.Nop
    | Code.Ldc_I4 when isSum instruction.Next ->
        let value: int = unbox instruction.Operand
        counted $"{value} → {value + 1}" $@"[-+] {value}\b" (fun _ -> become OpCodes.Ldc_I4 (value + 1))
    | Code.Ceq
    | Code.Clt
    | Code.Clt_Un
    | Code.Cgt
    | Code.Cgt_Un -> negation invertValue
    | Code.Call
    | Code.Callvirt when isNull instruction.Previous || instruction.Previous.OpCode <> OpCodes.Constrained ->
        ofCall (instruction.Operand :?> MethodReference)
    | Code.Switch -> None
    // After `dup`, a jump tests a cached delegate or a null.
    | _ when
        instruction.OpCode.FlowControl = FlowControl.Cond_Branch
        && instruction.Previous.OpCode <> OpCodes.Dup
        ->
        negation invertJump
    | _ -> None
