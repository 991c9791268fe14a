// The tuning constants of the scheme, each with its ground. They are pure numbers unless a unit is
// given. docs/constants.md has what half and twice the value do to those that can bias an answer.
#pragma once

// ---- The criterion

// It sees only moving averages, so it is found this many times in their span, but at least every so
// many steps.
static const double reviews_per_average = 10, longest_review_spacing = 10;

// ---- The split into wave and particles

// Below this dt/tau a particle cell samples all of its wave, and collides at the end of the step.
// That changes the viscosity by (dt/tau)^2/12, here 0.3%.
static const double collisionless_dt_over_tau = 0.2;

// With local steps, so does one that holds this many times its usual energy. The noise of 20 even
// particles never comes near that.
static const double flooded_energy = 4;

// Or, in a real gas, this many times its usual heat: sound is then four times too fast for its dt.
static const double flooded_heat = 16;

// Such a cell leaves only a wave below this fraction of its gas, which is the particles' rounding.
static const double least_wave = 1e-5;

// Less than this fraction of one particle's mass stays in the wave. Rounding up, as Eq. (14) does,
// would add one ever lighter particle a step where collisions are rare.
static const double least_sample = 0.25;

// A wave cell converts its outflow to particles only if the wave is over this fraction of its gas.
// Only an emptied cell has less, whose state is a stand-in: its particles would be mass that it
// lacks.
static const double least_converted_wave = 0.5;

// ---- The Chapman-Enskog term

// The bound on the norm of f1's stress. Below -1/3 across a thin cell, a norm of 0.41, the gas that
// leaves would be colder than the gas that stays, and the cell would heat without bound.
static const double greatest_stress = 0.4;

// A wave cell whose stress is over this fraction of that bound takes particles at once.
static const double saturated_stress = 0.99;

// The bound on f1's and g^S's |heat_flux|/sqrt(R T). From 0.46 on, phi is negative for some slow
// molecules of a monatomic gas. Strong shocks pass that, so the bound is looser, and stops only
// noise and unresolved gradients.
static const double greatest_heat_flux = 0.8;

// f1 is carried between cells, and wave turns into particles at a face, only if more than this
// fraction survives the step.
static const double least_carried_survival = 1e-8;

// ---- Reconstruction

// Differences below this fraction of a cell's own pressure, temperature or thermal speed are smooth
// to the limiter. Being relative, it needs no length scale, and so suits stretched cells.
static const double smooth_difference = 0.03;

// So are differences within this many standard deviations of the particles' noise in one cell:
// three of a difference between two cells' velocities. At half of it, clipped noise adds 6% to the
// viscosity of cells five mean free paths wide.
static const double smooth_deviations = 6;

// In a stream, that allowance is at most so many deviations of a cell that is all particles. With
// more, an impulsive start needs ten times the repairs in its wake.
static const double stream_deviations = 3;

// In slow flow a difference of velocity is judged by this many times the speed that drives the
// flow, if that is less than sqrt(R T). Otherwise it would never be limited, and would overshoot.
static const double slow_speed_factor = 5;

// Gas that nothing drives counts as moving at this speed squared over R T, about Mach 0.001.
static const double least_drive_squared = 1e-6;

// Pressure and temperature at a face differ from the cell's by at most this fraction, and velocity
// by this fraction of sqrt(R T). With more, a fast, cold stream can send away more thermal energy
// than it has.
static const double greatest_change = 0.6;

// The curvature term changes them by at most this fraction more, which keeps both positive.
static const double greatest_curvature = 0.2;

// Where a span leans, the slopes reverse the difference across its face by at most this fraction of
// the colder cell's R T, or of its root. That bounds the heat that can flow from cold to hot.
static const double greatest_reversal = 0.3;

// The Reynolds number of a wall's cell, by its centroid's height and speed, above which the layer
// is too thin to show in the cell's slope. It is y+ squared: the viscous sublayer ends near y+ 5.
static const double unresolved_reynolds = 30;

// The fraction of its slope that a cell without opposite faces takes from its neighbours, and a
// pointed one. With less, the eigenvalues of tests/stability show growing modes on irregular
// meshes.
static const double neighbors_weight = 0.5, pointed_neighbors_weight = 0.8;

// The floor of z in kinetic/interface.h, and that beside pointed cells, on the same ground. They
// set the lowest Mach number at which the false viscosity stays small.
static const double z_floor = 0.01, pointed_z_floor = 0.1;

// ---- The viscosity of shocks: see wave/shocks.c

// The quadratic term spreads a shock over about four cells; the linear one damps the ripples
// behind.
static const double quadratic_factor = 2, linear_factor = 0.4;

// Losses of speed across a cell, over sqrt(R T): below the first there is no viscosity, so that
// sound is not damped, and at the second it has half of its strength.
static const double least_loss = 0.01, onset_loss = 0.03;

// For the same length of edge, a triangle is this much wider than a tetrahedron.
static const double pointed_widening = 5.0 / 3;

// Among tetrahedra the viscosity is averaged with the neighbours' so often: about the shock's
// width.
enum { SMOOTHING_PASSES = 6 };

// nu over a face's distance is at most this many signal speeds, so that thin cells which lie across
// a shock keep a usable time step.
static const double greatest_conductance = 3;

// ---- The time step

// Stress and heat waves in a rarefied gas reach about this many times sqrt(R T); in Grad's
// 13-moment equations, 2.13.
static const double signal_factor = 2;

// A local dt stays while it is between these multiples of the stable one, and is otherwise reset to
// the third. Steady fluxes balance only while each cell keeps its dt.
static const double shortest_kept_step = 0.7, longest_kept_step = 1.1, reset_step = 0.95;

// Among particles dt changes by at most this factor a step: by a fifth in 100 steps, the span of
// the moving averages, and so too slowly to follow their noise.
static const double step_creep = 1.002;

// ---- Boundaries

// A face takes a vessel's state only if 1/(1 + Kn^2) of its opening is above this: below Kn 0.1.
static const double dense_continuum = 0.99;

// What the Knudsen layer of a diffuse wall adds to Maxwell's creep: Shakhov's equation gives the
// coefficient 1.175, and Maxwell 0.75.
static const double knudsen_layer_creep = 1.175 / 0.75 - 1;

// A wall follows the wave's heat in this many steps, which is stable even if the conductance is
// four times the estimate. An inlet follows its particles in the second number, which is stable up
// to sonic inflow. Neither changes a steady mean.
static const double wall_response_steps = 2, inlet_response_steps = 3;

// An empty cell starts with this fraction of the greatest given density.
static const double empty_density = 1e-12;

// ---- Particles

// The linear density and temperature fall by at most this fraction within a cell, and stay
// positive.
static const double steepest_fall = 0.9;

// With local steps, new particles take a state within so many deviations of the noise from the
// cell's.
static const double target_deviations = 3;

// An entering particle's mass differs from the mean by at most this fraction, and stays positive.
static const double greatest_weight_change = 0.95;

// An arrival over `heavy_particle` times the cell's reference mass is split into at most MOST_PARTS
// equal parts, which then collide each in its own time. That evens out the noise on stretched
// meshes.
static const double heavy_particle = 2;
enum { MOST_PARTS = 8 };

// A cell with more than `crowded_cell` times N_ref merges those lighter than `light_particle` times
// the reference mass. 1.3 is three deviations of a count of 100, so an even flow rarely merges.
static const double crowded_cell = 1.3, light_particle = 0.8;

// Particles that hold all of a cell's gas have their thermal energy scaled by at most this factor,
// and are otherwise sampled anew. A greater one could put it all into one light particle.
static const double greatest_stretch = 4;

// Beside a wave, the factor is within this and its inverse: the wave holds what is left over.
static const double greatest_partial_stretch = 2;

// The particles' heat flux is averaged over about tau, but over no more than 1/least_renewal steps.
static const double least_renewal = 0.05;

// Its bias of 3/N is the first term of a series in 1/N, so fewer particles count as this many.
static const double fewest_corrected = 16;

// With fast_particle_relaxation, a particle over `fast_speed` thermal speeds collides sooner, by
// `fast_rate` for each of them. This is after Xu, Chen and Xu, arXiv:2010.13618.
static const double fast_speed = 5, fast_rate = 0.1;

// The time step keeps a flight to a few faces. One that meets CIRCLING_HOPS is circling an edge, in
// the gap between the planes of warped faces. If it cannot leave, it stops at MOST_HOPS.
enum { CIRCLING_HOPS = 128, MOST_HOPS = 8 * CIRCLING_HOPS };

// About an axis, a flight that ends this fraction of its radius from its hyperbola is off it.
static const float off_hyperbola = 1e-5F;

// With fewer particles leaving a cell, tracking them is quicker than handing them over.
enum { FEWEST_HANDED = 3 };

// One particle that enters a cell adds at most about this much to its mean count: MOST_PARTS parts,
// for three steps each.
static const double counts_per_visit = 24;

// ---- Carried scalars

// The wave's value of a scalar is the cell's less the particles', over the wave's fraction of the
// gas. Below this fraction that would amplify noise over twenty times, and the cell's value serves.
static const double least_resolved_wave = 0.05;

// ---- States that are not physical

// Below this fraction of the least density that the case gives, a cell counts as empty.
static const double vacuum_density = 1e-10;

// Below this fraction of the least given density, or of its usual one, a cell may hold little but
// rounding and noise.
static const double least_filling = 1e-3;

// Temperatures are held between these multiples of the coldest given one and of the hottest
// stagnation temperature. No flow leaves that range; only noise and divergence do.
static const double greatest_cooling = 1e-4, greatest_heating = 30;

// The relative error that sums over single-precision particles stay below.
static const double particle_rounding = 1e-5;

// A cell is emptying below this fraction of its usual density, or when it loses the second fraction
// in a step. Its particles' rounding then grows relative to W, so they are matched to it again.
static const double emptying_density = 0.25, emptying_rate = 0.5;

// A cell that keeps under this fraction of its gas in a step is tested for holding mere rounding.
static const double emptied_density = 0.01;

// A cell that lacks heat borrows up to this fraction of its usual temperature.
static const double repaired_temperature = 0.1;

// In a step, a lender changes by at most this fraction of its mass, and of that times R T or its
// root, so that it stays physical itself.
static const double greatest_loan = 0.25;

// ---- Divergence: these decide when a run fails, and change no result

// Strikes fade by this factor a step, so one in every step adds up to 20, and in every other to 10.
static const double strike_fading = 0.95;
static const double suspect_strikes = 3, fatal_strikes = 7;

// One heavy particle can leave a debt that takes many steps to repay. While it falls by this factor
// a step, it earns no further strike.
static const double debt_healing = 0.97;

// After so many steps without a suspect cell, the state counts as good again.
enum { QUIET_STEPS = 20 };

// A lack of mass or heat counts if it is this fraction of what the cell usually holds.
static const double least_lack = 0.1;

// Slow gas may reach this many times the speed that drives it, as in a throat.
static const double throat_speed_factor = 10;

// Sound from gas given at the speed G reaches u^2 = 4 c G in a throat. This allows twice that.
static const double sound_allowance = 8;

// ---- The accelerator

// The steps between leaps: this fraction of the run, within those bounds. A leap costs about three.
static const double cycle_growth = 0.03, shortest_cycle = 12, longest_cycle = 100;

// A leap stands for at least the first number of cycles, or is left out; and for at most the
// second, which keeps its matrix within single precision. Among particles the noise of slow modes
// grows as if there were that many times fewer, so it is shorter.
static const double shortest_leap = 2, longest_leap = 1000, longest_noisy_leap = 20;

// Without particles, this fraction of a leap is taken. That leaves room for a Jacobian which is 2.5
// times too weak.
static const double quiet_strength = 0.8;

// A leap is linear, so it changes a cell's density and temperature by at most this fraction.
static const double greatest_leap = 0.3;

// After the transient of a supersonic stream, a cell takes half of its leap at this free path over
// the size of the flow. At 1, the heat on a capsule at Kn 0.2 rings by 7%, and needs twice the
// steps.
static const double wary_leap_knudsen = 0.03;

// Its noise may add so many deviations to that.
static const double leap_deviations = 3;

// Noise may have left a cell far from its mean. A leap takes at most this fraction of what it
// holds.
static const double farthest_move = 0.75;

// A cell takes 1/(1 + Kn^2) of its leap, by the size of the flow. Below this in all, there is none.
static const double least_continuum = 0.1;

// The Jacobian's friction between the ends of thin cells, over its damping of sound there. From 0.1
// to 3 it keeps Apollo's nose steady; more is slower.
static const double layer_damping = 0.3;

// The wave's free part damps a chequerboard up to three times as fast as viscosity does, and smooth
// flow not at all. The Jacobian has this fraction of that: with none, leaps overshoot and grow one.
static const double ripple_damping = 0.5;

// A real gas's modes and bonds add at most this to de/d(R T). Air that dissociates has about 10.
static const double greatest_stored_capacity = 30;

// A species below this fraction does not hold back the leap of the others.
static const double leaped_trace = 0.01;

// A cell takes no part if a neighbour is this many times as dense or as hot.
static const double greatest_contrast = 10;

// Noise alone changes a cell of N particles by up to the root of this over N in a cycle.
static const double cycle_noise = 10;

// The Jacobian is rough, so a solution closer than the first fraction is no better. One that is off
// by the second is not used.
static const double leap_tolerance = 0.07, failed_leap = 0.7;
enum { LEAP_ITERATIONS = 10 };

// Among particles, leaps fade as 1/steps once averages are under way, but not before the first
// number of steps. After the second all fade as its square, so that any run ends as the steps
// alone.
static const double usual_transient = 500, full_strength_steps = 3000;

// Leaps are judged in groups. They are cut to a quarter if a group's mean change is above
// `least_progress` of the last group's, and halved by each one that is `runaway_growth` times that.
// Changes count beyond what noise gives them, the next two over sqrt(N), and if above
// `harmless_leap` of the flow's own.
enum { JUDGED_LEAPS = 8 };
static const double least_progress = 0.9, runaway_growth = 4, harmless_leap = 2e-3;
static const double wave_leap_noise = 0.2, particle_leap_noise = 1;

// The head start's Courant number, and the fraction of the stream's density that its wake keeps.
static const double head_start_cfl = 0.9, emptiest_head_start = 0.01;

// It begins on the coarsest level with this many rows along each axis. It takes so many steps
// there, and on finer levels what the second number would cost on the finest.
static const double coarsest_head_start = 12, head_start_steps = 300, finest_head_start_steps = 40;

// Above this free path over the size of the body, there is no shock to place.
static const double head_start_knudsen = 0.1;

// ---- Allotting particles

// N_ref of a cell. The least is about that of the transient, and the greatest bounds a cell's
// block.
static const double least_allotment = 16, greatest_allotment = 800;

// The cells' mean is at least this fraction of the usual N_ref, so that those which matter have it.
static const double least_mean_allotment = 0.4;

// It is taken to need so many times fewer particles than an even number would. A wrong guess only
// moves the work between particles and steps.
static const double allotment_gain = 2;

// At this free path over the size of the body, half of the particles are spread evenly.
static const double even_allotment_knudsen = 0.3;

// The shares are averaged with the neighbours' so often.
enum { ALLOTMENT_PASSES = 8 };

// ---- The stop rule: these decide when averages begin and end

// Averages say nothing about drift unless they hold this many steps, and this fraction of the run.
// The last are the longest, so that the flat bottom of an overshoot does not pass for the end.
static const double least_window_steps = 128, transient_window = 0.2, settled_window = 1.0 / 3;

// The fraction of the transient's steps for which the full number of particles mixes in.
static const double mixing_fraction = 0.15;

// What counts as drift when the case gives no tolerance.
static const double usual_tolerance = 0.01;

// A drift must exceed this many standard errors to prolong the transient, and the second number to
// drop settled averages, whose loss costs far more.
static const double transient_deviations = 3, settled_deviations = 6;

// The density also follows the wake, which settles long after the loads. It may drift by this many
// tolerances.
static const double density_allowance = 3;

// No run is steady before sound has crossed its domain so many times.
static const double least_crossings = 1.5;

// Student's t for 95% and the 16 batches that there are at least.
static const double confidence_factor = 2.13;

// A transient that biases the mean by one standard error cannot be told from the noise about the
// trend. So many more of those keep the confidence at 95% with it.
static const double unseen_deviations = 0.67;

// A drift counts toward the uncertainty as far as it exceeds this many of its standard errors.
static const double explained_deviations = 1.5;

// In a stream that heats the body, heat is judged on at least this fraction of the power that goes
// with its drag.
static const double least_heat_scale = 0.01;

// Mass flow is judged on at least this fraction of what its vessel would effuse, about Mach 3e-6.
static const double least_flow_scale = 1e-5;

// ---- Load balancing: these change no result

// What a face of the wave costs, in particles. Measured with tests/bench.
enum { FACE_COST = 6 };

// The busiest rank may have this much more work than the mean before the cuts move.
static const double tolerated_imbalance = 1.04;

// ---- Real gases

// Shakhov's term reverses its sign at 1, and beyond these bounds outweighs the Maxwellian.
static const double least_particle_prandtl = 0.5, greatest_particle_prandtl = 1.5;

// A scalar diffuses through the gas at no more than this many times sqrt(R T). Half of a Maxwellian
// moves at 0.8.
static const double greatest_drift_speed = 1;

// Its value at a face differs from the cell's by at most this fraction, so none turns negative.
static const double greatest_scalar_change = 0.6;

// Where a span leans, slopes may reverse a scalar's difference by this fraction of its two values.
static const double leaning_allowance = 0.02;

// The prompt diffusion at a face is at most this many times that of its less conducting cell.
static const double greatest_diffusion_jump = 2;

// New particles keep at most this part of a diffusive flux, or reverse it; a Schmidt number of
// 0.3 or 2.
static const double greatest_retention = 0.7, least_retention = -1;

// In the wave no species counts as more than this many times as light as the gas, or it would leave
// a cell within one step.
static const double greatest_wave_warmth = 12;

// The wave's heat flux is corrected for the slope of R as if tau were at most this many steps. In
// thinner gas the particles' noise in R would outweigh a cell's heat.
static const double longest_mixed_conduction = 3;

// New particles take the cell's usual R, as far as that is within this factor of its present one.
static const double gas_constant_spread = 2;

// A mode of the wave holds at most this many times the cell's R T and its energy of that mode.
static const double greatest_wave_excitation = 2;

// The enthalpy that the wave takes back from particles is averaged over this many steps.
static const double late_enthalpy_steps = 20;

// Late enthalpy changes a cell's heat by at most this fraction in a step, should it have emptied
// since. That is a repair.
static const double greatest_late_heating = 0.3;

// A species has at least this share of a cell's particles. Its noise is then that of one which is a
// tenth of the gas, and one particle does not take all that a cell has of it.
static const double least_species_share = 0.1;

// Below about this fraction it has none of its own. Reactions spread such traces far and wide.
static const double faint_trace = 1e-4;

// Noise may take a fraction below 0 for a while, and to mend that would make the species from
// nothing. Only below this, or with an internal energy of this many times the greatest R T of the
// problem, does the cell keep the makeup that it had. That is a repair.
static const double least_fraction = -1, greatest_internal_energy = 10;

// An error of the fractions' sum is a repair from the first number on, a hundred times the
// particles' rounding. From the second on, the makeup is impossible.
static const double loose_sum = 1e-3, lost_sum = 0.5;
