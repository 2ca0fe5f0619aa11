// What CONQUEST's keys do to the energy of a converged run. A key that is not named here is taken to change it.

import { memoised } from '../memoised.js';
import { foldKey, type Parameters } from '../run/parameters.js';

/** A name that ends in `*` stands for all that start so. */
function matcher(names: string): (key: string) => boolean {
  const patterns = names
    .trim()
    .split(/\s+/)
    .map((name) => foldKey(name).replace('*', '.*'));
  const pattern = new RegExp(`^(?:${patterns.join('|')})$`);
  return (key) => pattern.test(foldKey(key));
}

/** Output, parallel layout, the way to convergence, and the way that atoms move. */
const isHarmless = matcher(`
  IO.* Process.* STM.* fdf-debug pDOS* WaveFunctionsOut WaveFunctionsProcess
  General.EnergyUnits General.DistanceUnits General.MemoryUnits General.TimeThreshold General.MaxTime General.CalcPol
  General.PolDir General.CheckDFT General.MixXCGGAInOut General.NewRun General.RNGSeed General.LoadInvS
  SC.OutputAveragePotential SC.BeckeWeights Basis.TestBasisGrad*

  General.PartitionMethod General.LoadBalance General.ManyProcessors General.MaxAtomsPartition General.NPartitions*
  General.AverageAtomicDiameter General.GapThreshold General.BlockAssign General.MaxTempMatrices Grid.InBlock*
  Grid.ReadBlocks Diag.KProcGroups Diag.ProcRows Diag.ProcCols Diag.BlockSize* Diag.PaddingHmatrix Diag.UseELPA
  Diag.ELPA* MM.UseGemm Basis.PAOs_StoreAllAtomsInCell EXX.Debug EXX.DynamicAllocation EXX.StartAfterIter

  SC.LinearMixing* SC.Kerker* SC.WaveDependentMetric SC.MetricFactor SC.LateStageReset SC.MaxIters SC.MinIters
  SC.MaxEarly SC.MaxPulay SC.ContinueOnSCFail SC.AbsResidual* SC.Threshold.Reset SC.ResetDensOnAtomMove DM.LVariations
  DM.MaxPulay* DM.MinPulayStepSize DM.LinTol DM.InvSMaxSteps Diag.MaxEfIter Diag.MaxBrktSteps Diag.GaussianHeight
  Diag.EfStepFiness Diag.NElecLess minE.GlobalTolerance minE.MixedLSelfConsistent minE.PreconditionBlips
  minE.InitStep_paomin minE.ExpectedEnergyReduction Basis.UsePulayForPAOs cDFT.MaxIterations
  Multisite.LFD.Min.MaxIteration Multisite.LFD.Min.ThreshEnergyRise

  AtomMove.* MD.* XL.* RigidBonds*`);

const isOutputKey = matcher(`
  fdf-debug WaveFunctionsOut WaveFunctionsProcess General.EnergyUnits General.MemoryUnits
  General.TimeThreshold SC.OutputAveragePotential AtomMove.Write* AtomMove.AppendCoords AtomMove.OutputFreq
  AtomMove.XSFFreq AtomMove.XYZFreq`);
const isReadingKey = matcher('IO.Coordinates IO.FractionalAtomicCoords IO.PdbIn IO.PdbAltLoc IO.Partitions IO.Blocks');

/** Whether a key changes only what CONQUEST prints or writes. */
export const onlySetsOutput = memoised(
  (key): boolean => isOutputKey(key) || (/^(?:io|process|stm)[._-]/i.test(key) && !isReadingKey(key)),
);

/** Compared by what they lead to: the functional, the grid, the mesh, spin, and the species with their ion files. */
const isComparedElsewhere = matcher(`
  General.FunctionalType General.DifferentFunctional Spin.SpinPolarised Grid.GridCutoff Grid.GridSpacing
  Grid.PointsAlong* Diag.MPMesh* Diag.dk General.NumberOfSpecies General.PAOFromFiles ChemicalSpeciesLabel
  General.PseudopotentialType`);

export interface KeyRule {
  /** That of CONQUEST 1.4, or of the version that brought the key. */
  readonly byDefault?: string;
  /** Where this is false, CONQUEST has no use for the key. */
  readonly applies?: (parameters: Parameters) => boolean;
  /** It suits one system, so that only runs of one formula are held to the same value. */
  readonly isOfSystem?: boolean;
  /** Values at least as tight as the default count as one. */
  readonly isTolerance?: boolean;
  /** CONQUEST reads only this many letters of the value. */
  readonly letters?: number;
}

type Test = NonNullable<KeyRule['applies']>;

function isOn(key: string): Test {
  return (parameters) => parameters.logical(key) === true;
}

function matches(key: string, pattern: RegExp): Test {
  return (parameters) => pattern.test(parameters.text(key) ?? '');
}

const isOrderN = matches('DM.SolutionMethod', /^ordern/i);
const isDiagonalised: Test = (parameters) => !isOrderN(parameters);
const hasMesh = isOn('Diag.MPMesh');
const hasKList: Test = (parameters) => isDiagonalised(parameters) && !hasMesh(parameters);
const isNotSelfConsistent: Test = (parameters) => parameters.logical('minE.SelfConsistent') === false;
const isRelaxed = matches('AtomMove.TypeOfRun', /^(?:cg|sqnm|lbfgs|pulay)/i);
const hasAtomGroups: Test = (parameters) =>
  isOn('cDFT.Perform_cDFT')(parameters) || isOn('DeltaSCF.LocalExcitation')(parameters);

/** Each word is a key, with its default after `=`. */
function rules(keys: string, rule: KeyRule = {}): [string, KeyRule][] {
  return keys
    .trim()
    .split(/\s+/)
    .map((word) => word.split('='))
    .map(([key, byDefault]) => [foldKey(key), { ...rule, byDefault }]);
}

const RULES = new Map([
  ...rules(`
    minE.SelfConsistent=T minE.VaryBasis=F minE.DeltaSCF=F cDFT.Perform_cDFT=F DM.DFTplusU=F
    Basis.BasisSet=PAOs Basis.MultisiteSF=F Basis.SymmetryBreaking=F Basis.PaoNormFlag=0 Basis.PaoKspaceOlCutoff=1000
    Basis.PaoKspaceOlGridspace=0.1 General.NetCharge=0 General.NeutralAtom=T General.NeutralAtomProjector=F
    General.DFT_D2=F General.vdWDFT=F General.only_Dispersion=F SC.SurfaceDipoleCorrection=F`),
  ...rules('DM.SolutionMethod=diagon', { letters: 6 }),
  ...rules('minE.SCTolerance=1e-6 General.EwaldAccuracy=1e-10', { isTolerance: true }),
  ...rules('General.LoadRho=F General.LoadDM=F SC.MakeInitialChargeFromK=F', { applies: isNotSelfConsistent }),
  ...rules('Diag.kT=0.001 Diag.SmearingType=0', { applies: isDiagonalised }),
  ...rules('Diag.MPOrder=0', { applies: matches('Diag.SmearingType', /1/) }),
  ...rules('Diag.GammaCentred=F Diag.MPShiftX=0 Diag.MPShiftY=0 Diag.MPShiftZ=0', {
    applies: hasMesh,
    isOfSystem: true,
  }),
  ...rules('Diag.KspaceLines=F Diag.Kpoints', { applies: isDiagonalised, isOfSystem: true }),
  ...rules('Diag.NumKpts=1 Diag.KpointLines Diag.NumKptLines=1', {
    applies: hasKList,
    isOfSystem: true,
  }),
  ...rules('DM.L_range=1 DM.mu=0 DM.ConstantMu', { applies: isOrderN }),
  ...rules('minE.LTolerance=1e-7 DM.InvSTolerance=0.01 DM.InvSDeltaOmegaTolerance=1e-4', {
    applies: isOrderN,
    isTolerance: true,
  }),
  ...rules('Spin.FixSpin=F Basis.SpinDependentSF=F', { applies: isOn('Spin.SpinPolarised') }),
  ...rules('Spin.Magn=0 Spin.NeUP=0 Spin.NeDN=0 Atom.SpinNeUp=0 Atom.SpinNeDn=0', {
    applies: isOn('Spin.SpinPolarised'),
    isOfSystem: true,
  }),
  ...rules('Atom.NumberOfSupports=0 Atom.SupportFunctionRange=0 Atom.NonLocalFactor=0'),
  ...rules('Atom.InvSRange=0', { applies: isOrderN }),
  ...rules('Atom.SupportGridSpacing=0', { applies: matches('Basis.BasisSet', /^blip/i) }),
  ...rules('minE.SupportVariations=10', { applies: isOn('minE.VaryBasis') }),
  ...rules('minE.EnergyTolerance=1e-5', { applies: isOn('minE.VaryBasis'), isTolerance: true }),
  ...rules('Basis.LoadCoeffs=F', { applies: (parameters) => parameters.logical('Multisite.LFD') === false }),
  ...rules(
    `Atom.MultisiteRange=0 Atom.LFDRange Multisite.LFD=T Multisite.LFD.NonSCF=F Multisite.LFD.kT=0.1 Multisite.Smear=F
    Multisite.nonminimal=F`,
    { applies: isOn('Basis.MultisiteSF') },
  ),
  ...rules('Multisite.LFD.Min.ThreshE=1e-6 Multisite.LFD.Min.ThreshD=1e-6', {
    applies: isOn('Basis.MultisiteSF'),
    isTolerance: true,
  }),
  ...rules(
    `DeltaSCF.SourceLevel=0 DeltaSCF.TargetLevel=0 DeltaSCF.SourceChannel=1 DeltaSCF.TargetChannel=1
    DeltaSCF.SourceNFold=1 DeltaSCF.TargetNFold=1 DeltaSCF.LocalExcitation=F`,
    { applies: isOn('minE.DeltaSCF') },
  ),
  ...rules('cDFT.Type=2 cDFT.NumberAtomGroups=1 cDFT.AtomGroups SC.BeckeAtomicRadii=F', { applies: hasAtomGroups }),
  ...rules('cDFT.Tolerance=0.001', { applies: hasAtomGroups, isTolerance: true }),
  ...rules('DFTplusU', { applies: isOn('DM.DFTplusU') }),
  ...rules('DFT-D2_range=23', { applies: isOn('General.DFT_D2') }),
  ...rules('vdWDFT.LDAFunctionalType=3', { applies: isOn('General.vdWDFT') }),
  ...rules('SC.SurfaceNormal', { applies: isOn('SC.SurfaceDipoleCorrection') }),
  ...rules('AtomMove.MaxForceTol=0.0005', { applies: isRelaxed, isTolerance: true }),
  ...rules('AtomMove.TargetPressure=0', { applies: isOn('AtomMove.OptCell') }),
]);

/** The blocks that `cDFT.AtomGroups` names follow this rule. */
export const ATOM_GROUP_RULE: KeyRule = { applies: hasAtomGroups };

/** Null for a key that needs no comparing. */
export function ruleOf(key: string): KeyRule | null {
  return RULES.get(foldKey(key)) ?? (isHarmless(key) || isComparedElsewhere(key) ? null : {});
}
