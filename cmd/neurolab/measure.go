package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/progress"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/studies"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/excerpt"
)

var usualMeasures = []string{"sample_entropy", "permutation_entropy", "dfa"}

type measureFlags struct {
	request       studies.Request
	sources       studies.Sources
	measures      []string
	band, shard   string
	merge, asJSON bool
	report        exportFlags
	kernel        string
	// said has the notes and warnings so far, which a reader of the report needs too.
	said []string
}

func measureCommand() *cobra.Command {
	var f measureFlags
	cmd := &cobra.Command{
		Use:   "measure FILE...",
		Short: "Measure recordings, or folders of them, into one table",
		Long: "Give a table with a row for each file, channel, window and measure. With no --window, --by or --band, each channel is\n" +
			"measured whole and unfiltered. Run it again after an interrupt, and it goes on where it stopped. See docs/studies.md.\n\n" + catalogueText(),
		Example: "  neurolab measure night.edf --window 30 --stages night-stages.csv -o night.csv --report\n" +
			"  neurolab measure patients controls --measure prediction_error --measure dfa:boxes=16/32/64/128 --surrogates 19 --json",
		RunE: f.run,
	}
	flags, r, s := cmd.Flags(), &f.request, &f.sources
	flags.SortFlags = false
	flags.StringArrayVar(&f.measures, "measure", nil, "a measure, as `NAME[:key=value,...]`; may be repeated (default: "+strings.Join(usualMeasures, ", ")+")")
	flags.StringSliceVar(&r.Channels, "channels", nil, "the channels' `names`, or their numbers from 0 (default: every signal)")
	flags.Float64Var(&r.Window, "window", 0, "measure in windows of so many `seconds`, or samples if there is no rate")
	flags.Float64Var(&r.Step, "step", 0, "the `seconds` from one window's start to the next (default: the window)")
	flags.StringVar(&r.By, "by", "", "measure within each `annotation`, or only those with these texts, such as seizure or N2,N3")
	flags.StringVar(&f.band, "band", "", "first filter from `LOW-HIGH` Hz")
	flags.IntVar(&r.Surrogates, "surrogates", 0, "test each value against so many surrogates; 19 can give p = 0.05")
	flags.Uint64Var(&r.Seed, "seed", 1, "the seed of the surrogates")
	flags.StringVar(&s.Stages, "stages", "", "a `file` of sleep stages or other annotations, or a pattern such as '*_stages.csv'")
	flags.Float64Var(&r.Epoch, "epoch", 30, "the `seconds` that each line lasts, in a list of stages with no onsets")
	flags.StringVar(&s.Groups, "groups", "", "a `table` with the columns file or subject, and group, condition or stages")
	flags.StringVar(&s.GroupColumn, "group-column", "", "the `heading` of the groups there, or in a BIDS participants.tsv (default: group)")
	flags.StringVar(&s.Folders, "folders", "", "what the `levels` of folders are: group, subject, condition or none (default: group/subject)")
	flags.StringVar(&s.Paired, "paired", "", "one name in two groups' folders is one subject; --paired=no keeps them apart (default: if all names are shared)")
	flags.Lookup("paired").NoOptDefVal = "yes"
	flags.StringVarP(&s.Output, "output", "o", "", "write the table to `FILE`: as JSON if it ends in .json, and otherwise as CSV")
	flags.BoolVar(&f.asJSON, "json", false, "write JSON")
	flags.StringVar(&f.shard, "shard", "", "do part `I/N` of the work, and keep it in FILE.parts")
	flags.BoolVar(&f.merge, "merge", false, "join the shards in FILE.parts, or in the folders that are named")
	flags.StringVar(&f.report.dir, "report", "", "also draw the table with notebook 08, in reports or in --report=`DIR`")
	flags.Lookup("report").NoOptDefVal = "reports"
	f.report.addFormat(cmd)
	addKernelFlag(cmd, &f.kernel)
	addKeepBadFlag(flags, &r.KeepBad)
	addRecordingFlags(flags, &r.Options)
	return cmd
}

func catalogueText() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "The measures, and their keys' defaults (docs/measures.md); auto follows the data:")
	var rqa []string
	for _, e := range measure.Catalogue() {
		if name, ok := strings.CutPrefix(e.Name, "rqa_"); !ok {
			fmt.Fprintf(w, "  %s\t%v\n", e.Name, e.Defaults)
		} else if rqa = append(rqa, name); len(rqa) == 1 {
			fmt.Fprintf(w, "  rqa\t%v\n", e.Defaults)
		}
	}
	fmt.Fprintf(w, "rqa is twelve, which can be named singly: rqa_%s.", strings.Join(rqa, ", _"))
	_ = w.Flush() // a builder takes anything
	return text.String()
}

func (f *measureFlags) run(cmd *cobra.Command, args []string) error {
	meter := progress.New(cmd.ErrOrStderr(), "measure")
	defer meter.Clear()
	log := func(kind, text string) {
		meter.Clear()
		fmt.Fprintln(cmd.ErrOrStderr(), kind+":", text)
		f.said = append(f.said, kind+": "+text)
	}
	if err := f.check(cmd, args); err != nil {
		return err
	}
	if f.merge {
		return f.join(cmd, args, log)
	}
	run, err := f.prepare(args, log)
	if err != nil {
		return err
	}
	failed, err := run.Measure(sweep.WithProgress(cmd.Context(), meter.Report))
	switch {
	case err != nil && cmd.Context().Err() != nil:
		return errors.New("interrupted; the same command goes on from here")
	case err == nil && f.shard != "" && failed > 0:
		return fmt.Errorf("shard %s is done, but %d of its files could not be measured in full; the merged table will have the reasons", f.shard, failed)
	case err != nil || f.shard != "":
		return err
	}
	table, err := studies.Open(run.Parts)
	if err != nil {
		return err
	}
	return f.deliver(cmd, args, table, log, run.Parts)
}

// check refuses whatever would otherwise fail only when the work is done.
func (f *measureFlags) check(cmd *cobra.Command, args []string) error {
	output := f.sources.Output
	switch {
	case f.merge && f.shard != "":
		return errors.New("both --shard and --merge are set; merge once every shard is done")
	case f.shard != "" && output == "":
		return errors.New("--shard needs -o FILE, as the parts are kept beside it")
	case f.shard != "" && f.report.dir != "":
		return errors.New("a shard has no table to report; put --report with --merge")
	case f.merge && len(args) == 0 && output == "":
		return errors.New("--merge needs the -o FILE that the shards were given, or their folder of parts")
	case !f.merge && len(args) == 0:
		return errors.New("measure takes one or more files or folders")
	}
	if info, err := os.Stat(output); err == nil && info.IsDir() {
		return fmt.Errorf("-o is the folder %s; it takes the name of the table", output)
	}
	if info, err := os.Stat(filepath.Dir(output)); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s for the table", filepath.Dir(output))
	}
	if f.report.dir == "" {
		return nil
	}
	_, err := f.report.writer(cmd)
	return err
}

// join merges shards. Its arguments are their parts, or else the whole command line that they had, which must then still hold.
func (f *measureFlags) join(cmd *cobra.Command, args []string, log studies.Log) error {
	var folders, paths, settings []string
	for _, arg := range args {
		if clean := filepath.Clean(arg); filepath.Ext(clean) == studies.PartsOf("") {
			folders = append(folders, clean)
		} else if _, err := os.Stat(studies.PartsOf(clean)); err == nil {
			folders = append(folders, studies.PartsOf(clean))
		} else {
			paths = append(paths, arg)
		}
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"merge", "output", "json", "report", "format", "hide-code", "kernel"}, flag.Name) {
			settings = append(settings, "--"+flag.Name)
		}
	})
	var wanted *studies.Run
	switch {
	case paths != nil && (folders != nil || f.sources.Output == ""):
		return fmt.Errorf("there are no shards in %s", studies.PartsOf(paths[0]))
	case paths != nil:
		run, err := f.prepare(paths, log)
		if err != nil {
			return err
		}
		wanted = &run
	case settings != nil:
		return fmt.Errorf("%s is for the shards; give --merge their whole command line, or no more than -o", settings[0])
	}
	if folders == nil {
		folders = []string{studies.PartsOf(f.sources.Output)}
	}
	table, err := studies.Merge(log, wanted, folders...)
	if err != nil {
		return err
	}
	return f.deliver(cmd, args, table, log, "")
}

func (f *measureFlags) prepare(args []string, log studies.Log) (run studies.Run, err error) {
	run = studies.Run{Request: f.request, Shard: studies.Whole, Parts: studies.PartsOf(f.sources.Output), Log: log}
	if f.measures == nil {
		f.measures = usualMeasures
	}
	var errs [4]error
	run.Measures, errs[0] = measure.Parse(f.measures...)
	run.Band, errs[1] = excerpt.ParseBand(f.band)
	run.Program, errs[2] = studies.Program()
	if f.shard != "" {
		run.Shard, errs[3] = studies.ParseShard(f.shard)
	}
	if err = cmp.Or(cmp.Or(errs[:]...), run.Check()); err != nil {
		return run, err
	}
	if run.Surrogates > 0 && run.Surrogates < 19 {
		log("warning", fmt.Sprintf("with %d surrogates no p can be under %.2g; 19 can give 0.05", run.Surrogates, 1/float64(run.Surrogates+1)))
	}
	f.sources.Paths = args
	run.Sources = f.sources
	if run.Inputs, err = f.sources.Find(log); err != nil {
		return run, err
	}
	if info, failure := os.Stat(f.sources.Output); f.shard == "" && (f.sources.Output == "" || failure == nil && !info.Mode().IsRegular()) {
		run.Parts, err = studies.PartsInCache(run.Request, run.Inputs)
	}
	return run, err
}
