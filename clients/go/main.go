// Command example sends one target's plots to the server at HOST:PORT, and prints the tracks.
// It needs only the .proto files: run `go generate`, and then `go run . 127.0.0.1:50051`.
package main

//go:generate ./generate.sh

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	api "radartrack/v1"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: example HOST:PORT")
	}
	connection, err := grpc.NewClient(os.Args[1], grpc.WithTransportCredentials(insecure.NewCredentials()))
	check(err)
	defer connection.Close()
	tracker := api.NewTrackerServiceClient(connection)
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	batch := &api.PlotBatch{Events: []*api.Event{{Kind: &api.Event_EndOfLog{EndOfLog: &api.EndOfLog{}}}}}
	for second := 0.0; second < 20; second++ {
		position := &api.Plot_Cartesian{Cartesian: &api.CartesianPosition{XM: 100 * second, YM: 50000}}
		batch.Plots = append(batch.Plots, &api.Plot{TimeS: second, Position: position})
	}
	stream, err := tracker.Ingest(ctx)
	check(err)
	check(stream.Send(&api.IngestRequest{Batch: batch, Recorded: true}))
	_, err = stream.Recv()
	check(err)

	page, err := tracker.ListTracks(ctx, &api.ListTracksRequest{})
	check(err)
	for _, track := range page.Tracks {
		fmt.Printf("track %d is at x = %.0f m\n", track.TrackId, track.PositionM.X)
	}
}
