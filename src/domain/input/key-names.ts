// The keys that CONQUEST 1.0 to 1.4 and PostProcessCQ look up, by the type that they are read as.

export const KEY_NAMES = {
  LOGICAL: `
    AtomMove.AppendCoords AtomMove.AtomicStress AtomMove.CalcStress AtomMove.Debug AtomMove.ExtendedLagrangian
    AtomMove.FIRE AtomMove.FixCentreOfMass AtomMove.FullStress AtomMove.OldBuffer AtomMove.OptCell
    AtomMove.PulaySimpleStep AtomMove.QuenchMD AtomMove.ReadVelocity AtomMove.ResetCG AtomMove.RestartRun
    AtomMove.ReuseDM AtomMove.ReuseInvS AtomMove.ReuseSFcoeff AtomMove.RigidBonds AtomMove.SkipEarlyDM
    AtomMove.StopOnEmptyBundle AtomMove.TestAllForces AtomMove.TestForces AtomMove.WriteExtXYZ AtomMove.WriteXSF
    Basis.AnalyticBlipIntegrals Basis.FlagNewAngular Basis.LoadCoeffs Basis.MultisiteSF Basis.OnsiteBlipsAnalytic
    Basis.PAOs_StoreAllAtomsInCell Basis.ReadSupportSpec Basis.SpinDependentSF Basis.SymmetryBreaking
    Basis.TestBasisGradBoth Basis.TestBasisGrad_H Basis.TestBasisGradients Basis.TestBasisGrad_S Basis.TestBasisGradTot
    Basis.UsePulayForPAOs cDFT.Perform_cDFT DeltaSCF.LocalExcitation Diag.GammaCentred Diag.KspaceLines Diag.MPMesh
    Diag.PaddingHmatrix DM.ConstantMu EXX.Debug EXX.DynamicAllocation EXX.Filter EXX.GTO EXX.GTOPoisson EXX.Overlap
    EXX.PAOCartesian General.CalcPol General.CheckDFT General.DFT_D2 General.DifferentFunctional General.LoadDM
    General.LoadInvS General.LoadRho General.NeutralAtom General.NeutralAtomProjector General.NewRun
    General.only_Dispersion General.PAOFromFiles General.vdWDFT Grid.ReadBlocks IO.AtomChargeOutput IO.AtomCoordsXYZ
    IO.BackTraceOn IO.CheckInitialAtomicDistances IO.DumpBibTeX IO.DumpChargeDensity IO.DumpESPot IO.DumpHarPot IO.DumpL
    IO.DumpMatrices IO.DumpPSPot IO.DumpTotPot IO.DumpXCPot IO.FractionalAtomicCoords IO.LocalPotOutput
    IO.MatrixFile.BinaryFormat IO.MatrixFile.BinaryFormat.Dump IO.MatrixFile.BinaryFormat.Grab
    IO.MatrixFile.RankFromZero IO.normalise_PDOS IO.outputWF IO.outputWF_by_kpoint IO.PdbIn IO.PdbOut IO.PDOS_Angmom
    IO.PDOS_include_semicore IO.PDOS_lm_resolved IO.TimeAllProcessors IO.TimingOn IO.WFRangeRelative IO.writeDOS
    IO.WriteOutToASEFile IO.WriteOutToFile IO.write_proj_DOS IO.WriteTimeFile MD.BaroDebug MD.CalculateXLMass MD.CellNHC
    MD.HeatFlux MD.TDEP MD.ThermoDebug MD.VariableTemperature minE.DeltaSCF minE.GlobalTolerance
    minE.MixedLSelfConsistent minE.PreconditionBlips minE.SelfConsistent minE.VaryBasis MM.UseGemm Multisite.LFD
    Multisite.LFD.MixLFDSCF Multisite.LFD.NonSCF Multisite.LFD.ReadTVEC Multisite.LFD.UpdateWithAtomicDensity
    Multisite.LFD.UseChemPsub Multisite.nonminimal Multisite.Smear Process.outputWF_by_kpoint Process.outputWF_real
    Process.pDOS_lm_resolved Process.pDOS_l_resolved Process.TotalIntegratedDOS Process.WFRangeRelative
    Process.WriteForces Process.WriteSpinMoments SC.AbsResidual SC.AbsResidual.Fractional SC.BeckeAtomicRadii
    SC.BeckeWeights SC.ContinueOnSCFail SC.KerkerPreCondition SC.LinearMixingSC SC.MakeInitialChargeFromK
    SC.ResetDensOnAtomMove SC.WaveDependentMetric Spin.FixSpin Spin.SpinPolarised XL.Dissipation XL.LoadX XL.PropagateL
    XL.PropagateX`,
  INTEGER: `
    AtomMove.FireNBelowThresh AtomMove.FireNMaxSlowQMD AtomMove.FireNMin AtomMove.InitialChargeDensity
    AtomMove.LBFGSHistory AtomMove.McWeenyFreq AtomMove.NumSteps AtomMove.OptCellMethod AtomMove.OutputFreq
    AtomMove.TestForceAtom AtomMove.TestForceDirection AtomMove.TestSpecificForce AtomMove.XsfFreq AtomMove.XyzFreq
    Atom.NumberOfSupports Basis.PaoNormFlag cDFT.MaxIterations cDFT.NumberAtomGroups cDFT.Type DeltaSCF.HOMOLimit
    DeltaSCF.LUMOLimit DeltaSCF.SourceChannel DeltaSCF.SourceLevel DeltaSCF.SourceNFold DeltaSCF.TargetChannel
    DeltaSCF.TargetLevel DeltaSCF.TargetNFold Diag.BlockSizeC Diag.BlockSizeR Diag.KProcGroups Diag.MaxBrktSteps
    Diag.MaxEfIter Diag.MPMeshX Diag.MPMeshY Diag.MPMeshZ Diag.MPOrder Diag.NumKptLines Diag.NumKpts Diag.ProcCols
    Diag.ProcRows Diag.SmearingType DM.InvSMaxSteps DM.LVariations DM.MaxPulay EXX.FilterGrid EXX.MethodSCF EXX.Scheme
    EXX.StartAfterIter General.FunctionalType General.MaxAtomsPartition General.MaxTempMatrices
    General.NeutralAtomProjectorMaxL General.NPartitionsX General.NPartitionsY General.NPartitionsZ
    General.NumberOfSpecies General.PolDir General.RNGSeed Grid.InBlockX Grid.InBlockY Grid.InBlockZ Grid.PointsAlongX
    Grid.PointsAlongY Grid.PointsAlongZ IO.AtomOutputThreshold IO.DumpFreq.DMM IO.DumpFreq.SCF IO.DumpFreq.SFcoeff
    IO.Iprint IO.Iprint_basis IO.Iprint_DM IO.Iprint_exx IO.Iprint_gen IO.Iprint_index IO.Iprint_init IO.Iprint_intgn
    IO.Iprint_mat IO.Iprint_MD IO.Iprint_MDdebug IO.Iprint_minE IO.Iprint_ops IO.Iprint_pseudo IO.Iprint_SC
    IO.Iprint_time IO.LocalPotChoice IO.MatrixFile.FileIndex IO.maxnoWF IO.n_DOS MD.EquilSteps MD.nMTS MD.nNHC
    MD.nYoshida minE.SupportVariations Multisite.LFD.Min.MaxIteration Multisite.Smear.FunctionType Process.n_atoms_pDOS
    Process.n_DOS Process.noWF Process.RepeatX Process.RepeatY Process.RepeatZ Process.SampleX Process.SampleY
    Process.SampleZ RigidBonds.MaxIterRATTLE RigidBonds.MaxIterSHAKE RigidBonds.NumberOfGroups SC.LateStageReset
    SC.MaxEarly SC.MaxIters SC.MaxPulay SC.MinIters vdWDFT.LDAFunctionalType XL.MaxDissipation XL.ResetFreq`,
  REAL: `
    Atom.InvSRange Atom.LFDRange AtomMove.BufferSize AtomMove.EnthalpyTolerance AtomMove.FireAlpha AtomMove.Fire_f_alpha
    AtomMove.Fire_f_dec AtomMove.Fire_f_inc AtomMove.FireMaxStep AtomMove.IonTemperature AtomMove.MaxForceTol
    AtomMove.MaxSQNMStep AtomMove.OptCell.EnTol AtomMove.QMDAlpha AtomMove.StressTolerance AtomMove.TargetPressure
    AtomMove.TestForceDelta AtomMove.Timestep Atom.MultisiteRange Atom.NonLocalFactor Atom.SpinNeDn Atom.SpinNeUp
    Atom.SupportFunctionRange Atom.SupportGridSpacing Atom.ValenceCharge Basis.PaoKspaceOlCutoff
    Basis.PaoKspaceOlGridspace Basis.PGaussExponent Basis.SGaussExponent cDFT.Tolerance DeltaSCF.HOMOThresh
    DeltaSCF.LUMOThresh DFT-D2_range Diag.dk Diag.EfStepFiness Diag.GaussianHeight Diag.kT Diag.MPShiftX Diag.MPShiftY
    Diag.MPShiftZ Diag.NElecLess DM.InvSDeltaOmegaTolerance DM.InvSTolerance DM.LinTol DM.L_range DM.MaxPulayStepSize
    DM.MinPulayStepSize DM.mu EXX.Alpha EXX.Cutoff EXX.FFTWEwaldAlpha EXX.FilterThreshold EXX.GridSpacing
    EXX.IntegRadius EXX.Krange EXX.SXrange EXX.Xrange General.AverageAtomicDiameter General.EwaldAccuracy
    General.GapThreshold General.MaxTime General.MixXCGGAInOut General.NetCharge General.TimeThreshold Grid.GridCutoff
    Grid.GridSpacing IO.InitAtomicDistance_max IO.InitAtomicDistance_min IO.max_DOS_E IO.max_wf_E IO.min_DOS_E
    IO.min_wf_E IO.sigma_DOS MD.BoxMass MD.BulkModulusEst MD.EquilPress MD.FinalTemperature MD.InitialTemperature
    MD.PDrag MD.tauP MD.tauPEquil MD.tauT MD.tauTEquil MD.TDrag MD.VariableTemperatureRate minE.EnergyTolerance
    minE.ExpectedEnergyReduction minE.InitStep_paomin minE.LTolerance minE.SCTolerance Multisite.LFD.ChemP
    Multisite.LFD.kT Multisite.LFD.Min.ThreshD Multisite.LFD.Min.ThreshE Multisite.LFD.Min.ThreshEnergyRise
    Multisite.nonminimal.offset Multisite.Smear.Center Multisite.Smear.Shift Multisite.Smear.Width non_local_factor
    Process.max_DOS_E Process.max_wf_E Process.MaxZ Process.min_DOS_E Process.min_wf_E Process.MinZ Process.sigma_DOS
    RigidBonds.RATTLETol RigidBonds.SearchRange RigidBonds.SHAKETol SC.KerkerFactor SC.LinearMixingEnd
    SC.LinearMixingFactor SC.LinearMixingFactor_SpinDown SC.MetricFactor SC.Threshold.Reset Spin.Magn Spin.NeDN
    Spin.NeUP STM.BiasVoltage STM.FermiOffset STM.Sigma XL.Kappa`,
  TEXT: `
    Atom.Local AtomMove.CGLineMin AtomMove.OptCell.Constraint AtomMove.TypeOfRun Atom.NonLocal Atom.Pseudopotential
    Basis.BasisSet Basis.InitBlipFlag Basis.PaoInfoFile Basis.SupportPaoFile Basis.SupportSpecFile DM.SolutionMethod
    EXX.FFTWSolver EXX.Grid EXX.PoissonSolver General.BlockAssign General.DistanceUnits General.EnergyUnits
    General.LoadBalance General.MemoryUnits General.PartitionMethod General.PseudopotentialType IO.Blocks IO.Coordinates
    IO.OutputFile IO.Partitions IO.PdbAltLoc IO.PdbTemplate IO.TimeFileRoot IO.Title MD.Barostat MD.CellConstraint
    MD.Ensemble MD.Thermostat MD.VariableTemperatureMethod Process.BandStrucAxis Process.ChargeStub Process.CoordFormat
    Process.Coordinates Process.Job Process.OutputFormat Process.RootFile RigidBonds.File XL.Integrator`,
  BLOCK: `
    cDFT.AtomGroups ChemicalSpeciesLabel Diag.KpointLines Diag.Kpoints LFDTrialVector MD.CellNHCMass MD.NHCMass
    NeutralAtom.ProjectorNumbers pDOS_atoms RigidBondsGroups WaveFunctionsOut WaveFunctionsProcess`,
} as const;

/** Of the keys that came after 1.4, those of the surface dipole correction and of DFT+U. */
export const LATER_KEYS = [
  { name: 'SC.SurfaceDipoleCorrection', type: 'LOGICAL', since: '1.5' },
  { name: 'SC.OutputAveragePotential', type: 'LOGICAL', since: '1.5' },
  { name: 'SC.SurfaceNormal', type: 'TEXT', since: '1.5' },
  { name: 'DM.DFTplusU', type: 'LOGICAL', since: '1.6' },
  { name: 'DFTplusU', type: 'BLOCK', since: '1.6' },
] as const;
