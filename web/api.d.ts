// Generated from the server's OpenAPI document. Do not edit it, but build and run:
// LUMABUS_BIN=$PWD/target/debug/lumabus npm run --prefix tests/panel api-types

export interface paths {
    "/api/v1/status": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The whole installation */
        get: operations["status"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sources": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Who is sending what */
        get: operations["sources"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/universes/{number}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A patched universe's levels */
        get: operations["universe"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/chips/{name}/pixels": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** What a chip's LEDs show */
        get: operations["pixels"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/master": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The master */
        get: operations["master"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Dim or black out everything */
        patch: operations["set_master"];
        trace?: never;
    };
    "/api/v1/chips/{name}/manual": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Take a chip, or some of its pixels, from the console */
        put: operations["take_chip"];
        post?: never;
        /** Give a chip, or some of its pixels, back to the console */
        delete: operations["release_chip"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/manual": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Take every chip from the console */
        put: operations["take_all"];
        post?: never;
        /** Give every chip back to the console */
        delete: operations["release_all"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/chips/{name}/identify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Blink a chip's LEDs */
        post: operations["identify"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/scenes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The stored scenes */
        get: operations["scenes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/scenes/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Store what is lit as a scene
         * @description It is taken before the dimmers, the master, gamma and the power limit, and replaces a scene of the same name.
         */
        put: operations["capture_scene"];
        post?: never;
        /** Delete a scene */
        delete: operations["delete_scene"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/scenes/{name}/recall": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Show a scene
         * @description Its chips are under manual control until they are given back.
         */
        post: operations["recall_scene"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/zones": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The zones */
        get: operations["zones"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/zones/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A zone */
        get: operations["zone"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Set a zone's dimmer
         * @description It acts on whatever the zone shows, and outlasts a restart. Where zones overlap, their dimmers multiply.
         */
        patch: operations["dim_zone"];
        trace?: never;
    };
    "/api/v1/zones/{name}/places": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Where a zone's pixels are */
        get: operations["places"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/zones/{name}/manual": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Take a zone, or some of its pixels, from the console
         * @description Pixels count in wiring order.
         */
        put: operations["take_zone"];
        post?: never;
        /** Give a zone, or some of its pixels, back to the console */
        delete: operations["release_zone"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/zones/{name}/identify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Blink a zone's LEDs */
        post: operations["identify_zone"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/layouts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The layout files */
        get: operations["layouts"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/layouts/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A layout file */
        get: operations["layout"];
        /**
         * Store a layout file
         * @description It may have up to 8 MiB. It must suit the zones that name it, which take its shape at once.
         */
        put: operations["put_layout"];
        post?: never;
        /**
         * Delete a layout file
         * @description Zones that name it become lines.
         */
        delete: operations["delete_layout"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/layouts/{name}/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The models of an xLights file */
        get: operations["layout_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/shape": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Work out a grid's or a layout's shape
         * @description It changes nothing.
         */
        post: operations["shape"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/effects": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The effects, and what this wiring makes of each */
        get: operations["effects"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/effects/{name}/thumbnail": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Four seconds of an effect on a small grid */
        get: operations["thumbnail"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/palettes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The named palettes */
        get: operations["palettes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/fixtures": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The fixtures, with their channels' levels and meanings */
        get: operations["fixtures"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/triggers/learn": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Wait for the next channel that rises, OSC message or ArtTrigger
         * @description The channels of pixels and fixtures do not count. It changes nothing, and a later request ends it with 409.
         */
        post: operations["learn"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/patch.mvr": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The whole installation as an MVR, with its GDTF types inside */
        get: operations["mvr"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/patch.qxf": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A fixture definition for QLC+ */
        get: operations["qlc"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/player": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** What is playing */
        get: operations["player"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/player/play": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Play a sequence or a playlist, or go on after a pause
         * @description It releases nothing: `covered_by` says what hides it.
         */
        post: operations["play"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/player/pause": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Hold the present frame */
        post: operations["pause"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/player/seek": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Go to a position
         * @description What is paused stays so.
         */
        post: operations["seek"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/player/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop playing
         * @description Inside one of the timetable's windows, it stays stopped until the next.
         */
        post: operations["stop"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/recorder": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The recording that is under way, or the last one */
        get: operations["recorder"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/recorder/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Record what the consoles send as a sequence */
        post: operations["start_recording"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/recorder/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** End the recording */
        post: operations["stop_recording"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/timetable": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * The timetable's windows on some days
         * @description Where rows overlap, the later one's window is cut.
         */
        get: operations["timetable"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/rehearsal": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** How far the last rehearsal has come, and what it has found */
        get: operations["rehearsal"];
        put?: never;
        /**
         * Rehearse a sequence on simulated wires
         * @description It lights nothing, and takes the place of an earlier rehearsal.
         */
        post: operations["start_rehearsal"];
        /** End and forget the rehearsal */
        delete: operations["cancel_rehearsal"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The chip models that lumabus drives */
        get: operations["models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/adapters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The machine's I2C devices */
        get: operations["adapters"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/scan": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * List what answers on a bus
         * @description No data is written to anything, and running chips are not disturbed.
         */
        post: operations["scan"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/chips/{name}/diagnose": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Find a matrix's open and shorted LEDs
         * @description The matrix glows faintly for a moment. Its settings and picture are restored.
         */
        post: operations["diagnose"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/chips/{name}/reset": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Reset a chip, set it up and write its picture again */
        post: operations["reset"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/chips/{name}/breathing": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A matrix's breathing, and what it has flagged */
        get: operations["breathing"];
        /**
         * Start breathing profiles from their beginning
         * @description They last until the server stops. Those in the config start with it.
         */
        put: operations["set_breathing"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The config, without its secrets */
        get: operations["config"];
        /**
         * Validate, save and apply a config
         * @description Chips that it does not touch run on undisturbed, and the file keeps its comments and order. One
         *     that has faults, is stale (412) or cannot be saved (507) changes nothing.
         */
        put: operations["set_config"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config/validate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Validate a config, changing nothing */
        post: operations["validate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config/file": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The config file, without its secrets */
        get: operations["download"];
        /**
         * Validate, save and apply a config file
         * @description A file without a token keeps the present one. Faults come with their lines.
         */
        put: operations["upload"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config/reload": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Read the config file again, as SIGHUP does */
        post: operations["reload"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config/history": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The last 20 configs before the present one */
        get: operations["history"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/config/history/{id}/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Go back to an earlier config
         * @description It comes with its comments, and the present secrets stay. The config that it replaces joins the
         *     history.
         */
        post: operations["restore_config"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/patch": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The patch sheet */
        get: operations["sheet"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/patch.csv": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The patch sheet for a spreadsheet */
        get: operations["sheet_as_csv"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/mqtt/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Try to connect to a broker
         * @description It changes nothing. Without a `password`, the stored one is used if the host is the stored one too.
         */
        post: operations["test_connection"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Metrics in Prometheus's text format */
        get: operations["metrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/ws": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * The WebSocket
         * @description It sends `{"type": "status", "status": …}` on connecting and on change. It takes commands like
         *     `{"type": "master", "blackout": true}`, and `{"type": "preview", "fps": 20}` for binary pixels.
         *     A browser gives its token as `?token=…`.
         */
        get: operations["open"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/backup": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A backup of the config and all state, without secrets or history */
        get: operations["backup"];
        /**
         * Restore a backup
         * @description All of it is checked, and then it replaces the config and all state, or nothing. The present
         *     secrets stay, and so do sequences that it lacks. It may have up to 256 MiB, packed or unpacked.
         */
        put: operations["restore_backup"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sequences": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The stored sequences */
        get: operations["sequences"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sequences/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A sequence's FSEQ file */
        get: operations["sequence"];
        /**
         * Store an FSEQ file
         * @description It may have up to 4 GiB. All of it is checked before it replaces one of the same name.
         */
        put: operations["put_sequence"];
        post?: never;
        /**
         * Delete a sequence
         * @description If it is playing, it does so to its end.
         */
        delete: operations["delete_sequence"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/selftest": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Test every chip and measure every bus
         * @description It lights nothing unless it is `visible`, and leaves the picture as it was. It takes up to a few
         *     seconds for each chip; meanwhile `selftest` in the status says how far it has come.
         */
        post: operations["self_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/healthz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Whether the server is working
         * @description It needs no token. Offline chips do not count, since a restart would not bring them back.
         */
        get: operations["health"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** @description An I2C device of this machine. */
        AdapterInfo: {
            device: string;
            name?: string | null;
            /**
             * Format: int32
             * @description From the device tree.
             */
            speed_hz?: number | null;
        };
        /**
         * Format: int32
         * @description A 7-bit I2C address.
         */
        Address: number;
        Advice: {
            /** @description A line for the `[[bus]]`, if a setting is the remedy. */
            setting?: string | null;
            reason: string;
        };
        /** @description The same chips spread over so many buses of this clock. */
        Alternative: {
            buses: number;
            /** Format: int32 */
            speed_hz: number;
            capacity: components["schemas"]["Capacity"];
        };
        /** @description What an sACN source says it is sending. */
        Announcement: {
            name: string;
            address: string;
            universes: components["schemas"]["Universe"][];
        };
        /**
         * @example {
         *       "etag": "\"8c1f0a52d3b7e694\"",
         *       "saved_to": "/etc/lumabus/lumabus.toml",
         *       "restart_needed": [
         *         "http.listen"
         *       ],
         *       "warnings": []
         *     }
         */
        Applied: {
            etag: string;
            /** @description The file, unless the server keeps its config in memory. */
            saved_to?: string | null;
            /** @description Settings that only take effect at the next start. */
            restart_needed: string[];
            /** @description What is valid, but hardly meant. */
            warnings: string[];
            /** @description The token to use from now on, if this change has made the server generate one. */
            token?: string | null;
        };
        ArtNetConfig: {
            /** @default true */
            enabled?: boolean;
            /** @default 0.0.0.0:6454 */
            listen?: string;
            /**
             * Format: int32
             * @description Added to the Port-Address: 1 makes Art-Net's 0 the patch's universe 1.
             * @default 0
             */
            universe_offset?: number;
            /**
             * @description The node's name in consoles, up to 17 bytes.
             * @default lumabus
             */
            short_name?: string;
            /**
             * @description Up to 63 bytes.
             * @default lumabus LED server
             */
            long_name?: string;
            /**
             * Format: int32
             * @default 255
             */
            oem_code?: number;
            /**
             * Format: int32
             * @default 0
             */
            esta_code?: number;
            /**
             * @description Obeys ArtAddress, which anyone on the network can send.
             * @default false
             */
            allow_art_address?: boolean;
            /**
             * @description For the fixtures. Anyone on the network can send RDM too.
             * @default read
             */
            rdm?: components["schemas"]["RdmAccess"];
        };
        /**
         * Format: binary
         * @description Bytes that are no text.
         */
        Binary: string;
        /** @description How what was read differed from what it should have been. */
        BitErrors: {
            /** Format: int64 */
            bits_tested: number;
            /** Format: int64 */
            ones_read_as_zero: number;
            /** Format: int64 */
            zeros_read_as_one: number;
            /**
             * Format: int64
             * @description Of both, those in a byte's first bit, which follows any stretching of the clock.
             */
            in_first_bit: number;
        };
        /** @description A fade that the chip runs by itself. Times are 0.21 s doubled any number of times, up to 26.88 s. */
        Breath: {
            /**
             * Format: double
             * @default 0.84
             */
            rise_seconds?: number;
            /**
             * Format: double
             * @description May be 0.
             * @default 0
             */
            hold_seconds?: number;
            /**
             * Format: double
             * @default 0.84
             */
            fall_seconds?: number;
            /**
             * Format: double
             * @description May be 0, and up to 107.52.
             * @default 0
             */
            off_seconds?: number;
            /** @default rise */
            start?: components["schemas"]["BreathStart"];
            /** @default off */
            end?: components["schemas"]["BreathEnd"];
            /**
             * Format: int32
             * @description Up to 4095, or 0 for no end.
             * @default 0
             */
            loops?: number;
            /**
             * @description The LEDs that breathe instead of following the picture.
             * @default []
             */
            leds?: components["schemas"]["Led"][];
        };
        /**
         * @description How the LEDs are left after the last loop.
         * @enum {string}
         */
        BreathEnd: "off" | "on";
        /**
         * @description A part of a breath.
         * @enum {string}
         */
        BreathStart: "rise" | "hold" | "fall" | "off";
        /**
         * @example {
         *       "profiles": [
         *         {
         *           "rise_seconds": 1.68,
         *           "loops": 3,
         *           "leds": [
         *             {
         *               "sw": 1,
         *               "cs": 2
         *             }
         *           ]
         *         }
         *       ]
         *     }
         */
        Breathe: {
            /** @description Up to three. None ends the breathing. */
            profiles: components["schemas"]["Breath"][];
        };
        BreathingStatus: {
            profiles: components["schemas"]["Breath"][];
            flags: components["schemas"]["Flags"];
        };
        BusConfig: {
            name: string;
            /** @description `/dev/i2c-N`, or `sim`. */
            device: string;
            /**
             * Format: int32
             * @description Read from the device tree when left out.
             */
            speed_hz?: number | null;
            schedule?: components["schemas"]["Schedule"];
            /**
             * Format: double
             * @description Frames a second, from 1 to 1000. Strips never pass 27.
             */
            max_fps?: number | null;
            /** @description Bytes in one message, for adapters with a limit that lumabus does not know. */
            max_write?: number | null;
            /** @description Shows each frame together with the other buses. */
            lockstep?: boolean;
            /** @description Writes behind a render under way instead of waiting it out. */
            follow_render?: boolean;
            /** @description Chips that sit on a simulated bus besides the configured ones, for a scan to find. */
            sim_chips?: components["schemas"]["SimChip"][];
        };
        BusReport: {
            name: string;
            device: string;
            simulated: boolean;
            /** @description The kernel's name for it. */
            adapter?: string | null;
            /**
             * Format: int32
             * @description As the config or the device tree gives it.
             */
            speed_hz?: number | null;
            /**
             * Format: int32
             * @description `null` if no chip on it has taken writes that are long enough to tell.
             */
            measured_hz?: number | null;
            /**
             * Format: int32
             * @description What the adapter adds to each transfer.
             */
            call_overhead_us?: number | null;
            /**
             * Format: double
             * @description How long the chips hold the clock after each byte.
             */
            stretch_us?: number | null;
            /**
             * Format: double
             * @description Frames a second when every pixel changes.
             */
            full_change_fps: number;
            /**
             * Format: double
             * @description The share of pixels, from 0 to 1, that may change at 25 frames a second.
             */
            share_at_25_fps: number;
            advice: components["schemas"]["Advice"][];
        };
        BusStatus: components["schemas"]["Pace"] & components["schemas"]["Outlook"] & {
            name: string;
            device: string;
            simulated: boolean;
            /** @description Buses with the same wire are channels of a multiplexer, and share the figures below. */
            wire: string;
            /** Format: int32 */
            speed_hz?: number | null;
            schedule: components["schemas"]["Schedule"];
            lockstep: boolean;
            /** Format: double */
            max_fps?: number | null;
            /** @description As configured, or as the adapter is known to need. */
            max_write?: number | null;
            /**
             * Format: double
             * @description All the time that the wire has spent on frames.
             */
            busy_seconds: number;
            /**
             * Format: int32
             * @description The `delay_ms` that lets the wire land even a change of all its LEDs on time.
             */
            advised_delay_ms: number;
            /** @description Given while the wire is what limits the frame rate. */
            advice?: string | null;
        };
        /** @description A bus's limits by calculation. A real adapter adds its own cost for each call. */
        Capacity: {
            /**
             * Format: double
             * @description Frames a second when every pixel changes.
             */
            full_change_fps: number;
            /**
             * Format: double
             * @description The share of pixels, from 0 to 1, that may change at 25 frames a second.
             */
            share_at_25_fps: number;
        };
        ChannelStatus: {
            name: string;
            /**
             * Format: int32
             * @description `null` until a console has spoken, as is the meaning.
             */
            level?: number | null;
            meaning?: string | null;
        };
        /** @description What a sound config would come to. */
        Checked: {
            restart_needed: string[];
            /** @description What is valid, but hardly meant. */
            warnings: string[];
            sheet: components["schemas"]["SheetRow"][];
        };
        ChipConfig: {
            name: string;
            bus: string;
            model: components["schemas"]["ModelName"];
            address?: components["schemas"]["Address"] | null;
            /** @description Accepts an address that the model does not usually have. */
            custom_address?: boolean;
            /** @description By default, all that the chip can drive. */
            pixels?: number | null;
            /** @description Dark pixels before the first, which `pixels` does not count. */
            skip_pixels?: number;
            color_order?: components["schemas"]["ColorOrder"] | null;
            /** Format: double */
            gamma?: number;
            /** @description In place of `gamma`, one for each of R, G, B (and W). */
            color_gamma?: number[] | null;
            /**
             * Format: int32
             * @description Dims the picture to fit the supply.
             */
            max_milliamps?: number | null;
        } & {
            [key: string]: unknown;
        };
        /**
         * @example {
         *       "name": "roof",
         *       "simulated": false,
         *       "depth": 8,
         *       "pixels": [
         *         [
         *           255,
         *           0,
         *           0
         *         ],
         *         [
         *           0,
         *           0,
         *           0
         *         ]
         *       ]
         *     }
         */
        ChipPixels: {
            name: string;
            /** @description The levels were decoded by the simulator. For a real chip they are what was last sent. */
            simulated: boolean;
            /** Format: int32 */
            depth: number;
            /** @description Each pixel as R, G, B (and W), or as W alone. */
            pixels: number[][];
        };
        ChipReport: components["schemas"]["BitErrors"] & {
            name: string;
            passed: boolean;
            bus: string;
            model: components["schemas"]["ModelName"];
            address: components["schemas"]["Address"];
            /**
             * Format: int32
             * @description A strip chip's CHIP_ID.
             */
            id?: number | null;
            /** @description What a matrix lets be read, by name. */
            registers: {
                [key: string]: number;
            };
            /**
             * Format: int64
             * @description In patterns that were written and read back.
             */
            bit_errors: number;
            /** Format: int64 */
            failed_transfers: number;
            /** @description Why it has not passed, and what to do. */
            likely_cause?: string | null;
            warning?: string | null;
            /** @description With `visible`, what was shown on it. */
            visible: components["schemas"]["VisibleCheck"][];
        };
        ChipStatus: {
            name: string;
            online: boolean;
            /** @description Why it is offline. */
            error?: string | null;
            warning?: string | null;
            simulated: boolean;
            bus: string;
            model: components["schemas"]["ModelName"];
            address: components["schemas"]["Address"];
            pixels: number;
            color_order: components["schemas"]["ColorOrder"];
            matrix?: components["schemas"]["MatrixStatus"] | null;
            control: components["schemas"]["Control"];
            pattern?: components["schemas"]["Pattern"] | null;
            identifying: boolean;
            /**
             * Format: int32
             * @description An estimate for the picture that it is to show.
             */
            milliamps: number;
            /**
             * Format: int32
             * @description With every LED at full and no limit.
             */
            worst_milliamps: number;
            /** Format: int32 */
            max_milliamps?: number | null;
            /** @description The picture is dimmed to fit `max_milliamps`, or its supply. */
            limited: boolean;
            /**
             * Format: int64
             * @description Transfers that failed while it was online.
             */
            errors: number;
            /**
             * Format: int64
             * @description Times that it was found to hold something else than it was sent.
             */
            repairs: number;
        };
        /**
         * @description Any order of RGB or RGBW, or W
         * @example GRB
         */
        ColorOrder: string;
        /** @description The config file as JSON. Keys that are left out have their defaults. */
        Config: {
            /** Format: int32 */
            version?: number;
            http?: components["schemas"]["HttpConfig"];
            artnet?: components["schemas"]["ArtNetConfig"];
            sacn?: components["schemas"]["SacnConfig"];
            ddp?: components["schemas"]["DdpConfig"];
            input?: components["schemas"]["InputConfig"];
            output?: components["schemas"]["OutputConfig"];
            bus?: components["schemas"]["BusConfig"][];
            chip?: components["schemas"]["ChipConfig"][];
            supply?: components["schemas"]["SupplyConfig"][];
            zone?: components["schemas"]["ZoneConfig"][];
            patch?: components["schemas"]["PatchConfig"][];
            fixture?: components["schemas"]["FixtureConfig"][];
            trigger?: components["schemas"]["TriggerConfig"][];
            osc?: components["schemas"]["OscConfig"];
            player?: components["schemas"]["PlayerConfig"];
            playlist?: components["schemas"]["PlaylistConfig"][];
            site?: components["schemas"]["SiteConfig"];
            timetable?: components["schemas"]["TimetableConfig"][];
            multisync?: components["schemas"]["MultiSyncConfig"];
            mqtt?: components["schemas"]["MqttConfig"];
        };
        ConfigStatus: {
            etag: string;
            /** @description Where it is saved. */
            path?: string | null;
            /** @description Whether that file is there. The demo has none until the first save. */
            exists: boolean;
            /** @description Settings that have changed and wait for a restart. */
            restart_needed: string[];
        };
        ConnectionTest: {
            connected: boolean;
            error?: string | null;
        };
        /** @enum {string} */
        ConsoleState: "never_heard" | "live" | "lost";
        /**
         * @description Who decides what a chip or a zone shows.
         * @enum {string}
         */
        Control: "console" | "manual" | "player" | "nobody";
        /**
         * @description Where the first one is, seen from the front.
         * @enum {string}
         */
        Corner: "top-left" | "top-right" | "bottom-left" | "bottom-right";
        /**
         * @description What keeps some or all of a show from being seen.
         * @enum {string}
         */
        Cover: "console" | "manual" | "master";
        /** @description An edit of the config that mends what a hint is about. */
        Cure: {
            /** @description The edit in words. */
            label: string;
            /** @description Each is to get the `value`. They are like `patch[0].channels_per_universe`. */
            fields: string[];
            value: unknown;
        };
        DdpConfig: {
            /** @default true */
            enabled?: boolean;
            /** @default 0.0.0.0:4048 */
            listen?: string;
            /**
             * Format: int32
             * @description The sender's byte offset of the first patch's first channel.
             * @default 0
             */
            base_offset?: number;
        };
        DelayStatus: {
            /**
             * Format: int32
             * @description As configured.
             */
            delay_ms: number;
            /**
             * Format: int32
             * @description The most that any bus is advised.
             */
            advised_delay_ms: number;
        };
        /** @description The broken LEDs of a matrix, among those that its pixels use. */
        Diagnosis: {
            /** @description No current flows through these. */
            open: components["schemas"]["Led"][];
            /** @description No voltage drops across these. */
            short: components["schemas"]["Led"][];
        };
        /**
         * @example {
         *       "brightness": 0.5
         *     }
         */
        DimmerChange: {
            /** Format: double */
            brightness: number;
            /** Format: double */
            fade_seconds?: number | null;
        };
        DimmerReply: {
            /** Format: double */
            brightness: number;
            /** @description Why the change, which is in force, has not been saved yet. */
            save_error?: string | null;
        };
        /**
         * @description `forward` is the effect's own way, and on a line that is from the first pixel to the last.
         * @enum {string}
         */
        Direction: "forward" | "reverse" | "right" | "left" | "down" | "up";
        /**
         * @example {
         *       "id": 7,
         *       "replaced_at": 1797800000,
         *       "changes": "chip \"roof\", [input]"
         *     }
         */
        EarlierConfig: {
            /** Format: int64 */
            id: number;
            /**
             * Format: int64
             * @description In Unix seconds, by the board's clock.
             */
            replaced_at: number;
            /** @description What the edit that replaced it changed. */
            changes: string;
        };
        EffectInfo: {
            /** @description Manual control's `pattern`. */
            name: components["schemas"]["Pattern"];
            description: string;
            /** @description The first and the last DMX value that stand for it. */
            dmx: number[];
            /** @description Its own. */
            palette: components["schemas"]["NamedPalette"];
            /**
             * Format: double
             * @description The share of the pixels, from 0 to 1, that it changes in a frame at 27 a second.
             */
            changed_share: number;
            /**
             * Format: double
             * @description The whole frames a second that the wires give it. Below 25, it is shown in part to keep it moving.
             */
            fps: number;
        };
        FieldError: {
            /** @description Like `chip[0].address`, counting from 0. Empty for the request as a whole. */
            field: string;
            cause: string;
            remedy: string;
            /** @description For a config file. */
            line?: number | null;
        };
        /** @description For a `zone` or a `chip`, and with neither for everything. */
        FixtureConfig: {
            /** @description Its name in consoles. By default, the zone's or the chip's. */
            label?: string | null;
            zone?: string | null;
            chip?: string | null;
            universe?: components["schemas"]["Universe"];
            channel?: number;
            mode?: components["schemas"]["FixtureMode"];
            /** @description What the effect `text` shows. */
            text?: string | null;
        };
        /**
         * @description With 1, 5 or 13 channels.
         * @enum {string}
         */
        FixtureMode: "dimmer" | "color" | "effects";
        FixtureStatus: {
            label: string;
            /** @description With neither a `zone` nor a `chip`, it is for everything. */
            zone?: string | null;
            chip?: string | null;
            universe: components["schemas"]["Universe"];
            channel: number;
            mode: components["schemas"]["FixtureMode"];
            /** @description Unless RDM is off, or Art-Net cannot reach its universe. */
            uid?: string | null;
            console: components["schemas"]["ConsoleState"];
            /** @description Its levels keep its pixels dark. */
            holds_dark: boolean;
            /**
             * Format: double
             * @description What a fade of all its pixels gets, calculated from the clock.
             */
            fade_fps: number;
            /** Format: double */
            max_strobe_hz: number;
            channels: components["schemas"]["ChannelStatus"][];
        };
        /** @description What the chip's interrupt status has reported. */
        Flags: {
            /** @description Which of the three profiles have run all their loops. */
            finished: boolean[];
            /** @description The last detection found an open LED. */
            open: boolean;
            /** @description The last detection found a shorted LED. */
            short: boolean;
        };
        Found: {
            address: components["schemas"]["Address"];
            /** @description What it can be. Empty for a device that is none of ours. */
            models: components["schemas"]["ModelName"][];
            /** @description It gave its ID, or is running as a configured chip. */
            certain: boolean;
            /** @description How its address pins must be wired. */
            address_pins?: string | null;
            /** @description The configured chip at this address. */
            chip?: string | null;
            /** @description Why it could not be looked at. */
            note?: string | null;
        };
        /** @description A matrix's lines. Its LEDs are numbered along CS1…CSn of SW1, then SW2. */
        Grid: {
            /**
             * Format: int32
             * @description Switch lines.
             */
            sw: number;
            /**
             * Format: int32
             * @description Current lines.
             */
            cs: number;
        };
        /** @description In a wall of `panels`, the size is the whole wall's and the wiring is each panel's. */
        GridConfig: {
            width: number;
            height: number;
            start?: components["schemas"]["Corner"];
            runs?: components["schemas"]["Runs"];
            /** @description Every second run goes back. */
            zigzag?: boolean;
            panels?: components["schemas"]["PanelsConfig"] | null;
        };
        Hint: {
            kind: components["schemas"]["HintKind"];
            message: string;
            /** @description The same without the config's keys, for people who use the panel. */
            plain: string;
            cure?: components["schemas"]["Cure"] | null;
        };
        /** @enum {string} */
        HintKind: "universe_off_by_one" | "channels_per_universe" | "ddp_offset" | "unpatched" | "awaiting_sync" | "master" | "dimmer" | "fixture" | "manual" | "shared_cid" | "overruled" | "dropped" | "other_subnet";
        HttpConfig: {
            /** @default 127.0.0.1:8080 */
            listen?: string;
            /** @default null */
            token?: components["schemas"]["Secret"] | null;
            /**
             * @description Lets the server listen beyond loopback with no token.
             * @default false
             */
            allow_without_token?: boolean;
            /**
             * @description Web pages elsewhere that may use the API, like `https://desk.example`.
             * @default []
             */
            allowed_origins?: string[];
            /**
             * @description Further host names under which a server without a token may be reached.
             * @default []
             */
            allowed_hosts?: string[];
            /**
             * @description Announces the panel by mDNS when it listens beyond loopback.
             * @default true
             */
            mdns?: boolean;
        };
        /**
         * @example {
         *       "seconds": 10
         *     }
         */
        Identify: {
            /**
             * Format: double
             * @description 5 by default. 0 ends it.
             */
            seconds?: number | null;
            led?: components["schemas"]["Led"] | null;
        };
        InputConfig: {
            /** @default htp */
            merge?: components["schemas"]["MergeMode"];
            /** @default hold */
            on_loss?: components["schemas"]["OnLoss"];
            /**
             * @description The scene for `on_loss = "scene"`.
             * @default null
             */
            loss_scene?: string | null;
            /**
             * Format: double
             * @description How long the last picture holds after the source counts as gone.
             * @default 0
             */
            loss_after_seconds?: number;
            /**
             * Format: double
             * @default 0
             */
            loss_fade_seconds?: number;
        };
        InputStatus: {
            protocol: components["schemas"]["Protocol"];
            listen: string;
            /**
             * Format: int64
             * @description Datagrams that were acted on.
             */
            packets: number;
            /** @description Datagrams that changed nothing, by reason. */
            dropped: {
                [key: string]: number;
            };
            /**
             * Format: int64
             * @description Datagrams for which the kernel's buffer had no room.
             */
            kernel_drops: number;
        };
        LayoutInfo: {
            name: string;
            /** Format: int64 */
            bytes: number;
            /** @description Those that name it. */
            zones: string[];
        };
        /** @description One of an xLights file's models. */
        LayoutModel: {
            name: string;
            /** @description As xLights calls it. */
            kind: string;
            /** @description Whether lumabus reads that kind. */
            readable: boolean;
        };
        /** @description The keys of a `[[trigger]]` that say what sets it off. */
        Learnt: {
            universe: components["schemas"]["Universe"];
            channel: number;
            /** Format: int32 */
            from: number;
            /** Format: int32 */
            to: number;
        } | {
            osc: string;
        } | {
            art_trigger: number[];
        };
        /** @description An LED of a matrix, by the lines that cross at it. Both count from 1. */
        Led: {
            /**
             * Format: int32
             * @description The switch line.
             */
            sw: number;
            /**
             * Format: int32
             * @description The current line.
             */
            cs: number;
        };
        /**
         * @description A colour, raw pixels, or a pattern with an optional colour or palette. A pattern that is running
         *     on the same pixels takes new settings without a jump.
         * @example {
         *       "color": [
         *         255,
         *         0,
         *         0
         *       ]
         *     }
         * @example {
         *       "first_pixel": 10,
         *       "pixels": [
         *         [
         *           255,
         *           0,
         *           0
         *         ],
         *         [
         *           0,
         *           0,
         *           255
         *         ]
         *       ]
         *     }
         * @example {
         *       "pattern": "comet",
         *       "color": [
         *         0,
         *         80,
         *         255
         *       ],
         *       "speed": 2
         *     }
         * @example {
         *       "pattern": "text",
         *       "text": "Open",
         *       "palette": "party"
         *     }
         */
        Manual: {
            /** @description A grey, RGB or RGBW, whatever the chip's own colours are. */
            color?: number[] | null;
            /** @description A colour for each pixel from `first_pixel` on. */
            pixels?: number[][] | null;
            pattern?: components["schemas"]["Pattern"] | null;
            /**
             * Format: double
             * @description A share of all that, 1 by default.
             */
            brightness?: number | null;
            /**
             * Format: double
             * @description The pattern's pace, where 1 is usual.
             */
            speed?: number | null;
            palette?: components["schemas"]["Palette"] | null;
            /**
             * Format: double
             * @description The size of the pattern's features, where 1 is usual.
             */
            size?: number | null;
            direction?: components["schemas"]["Direction"] | null;
            /** @description For the pattern `text`. */
            text?: string | null;
            first_pixel?: number | null;
            /** @description By default as many as `pixels` has, or else to the last. */
            count?: number | null;
            /** Format: double */
            fade_seconds?: number | null;
        };
        Master: {
            /**
             * Format: double
             * @description From 0 to 1.
             */
            brightness: number;
            blackout: boolean;
        };
        /**
         * @description What is left out stays as it is.
         * @example {
         *       "brightness": 0.5
         *     }
         * @example {
         *       "blackout": true
         *     }
         */
        MasterChange: {
            /** Format: double */
            brightness?: number | null;
            blackout?: boolean | null;
        };
        MasterReply: components["schemas"]["Master"] & {
            /** @description Why the change, which is in force, has not been saved yet. */
            save_error?: string | null;
        };
        MatrixStatus: {
            grid: components["schemas"]["Grid"];
            /** @description The LED behind each level of its pixels, in the order R, G, B, W. */
            leds: components["schemas"]["Led"][];
            diagnosis?: components["schemas"]["Diagnosis"] | null;
            breathing?: components["schemas"]["BreathingStatus"] | null;
        };
        /**
         * @description Among sources of equal priority, the highest level wins or the latest frame.
         * @enum {string}
         */
        MergeMode: "htp" | "ltp";
        ModelInfo: {
            name: components["schemas"]["ModelName"];
            addresses: components["schemas"]["Address"][];
            default_color_order: components["schemas"]["ColorOrder"];
            /** @description Single LEDs, so three to an RGB pixel. */
            leds: number;
            grid?: components["schemas"]["Grid"] | null;
            /** @description A JSON Schema of the `[[chip]]` keys that only this model has. */
            options: Record<string, unknown>;
        };
        /** @enum {string} */
        ModelName: "is3752" | "is3750" | "is31fl3756" | "is32fl3738" | "is32fl3740";
        MqttConfig: {
            /**
             * @description Like `mqtt://broker:1883` or `mqtts://broker`. Without one, MQTT is off. A password in it is never sent back.
             * @default null
             */
            url?: string | null;
            /** @default null */
            username?: string | null;
            /** @default null */
            password?: components["schemas"]["Secret"] | null;
            /**
             * @description A PEM file to trust in place of the system's authorities. Its path counts from the config's folder.
             * @default null
             */
            ca_file?: string | null;
            /**
             * @description By default `lumabus/` and the machine's name.
             * @default null
             */
            topic?: string | null;
            /**
             * @description Its `command` is obeyed too. An empty one is none.
             * @default lumabus/all
             */
            group_topic?: string;
            /** @default true */
            home_assistant?: boolean;
            /** @default homeassistant */
            discovery_prefix?: string;
        };
        /** @enum {string} */
        MqttState: "connecting" | "connected" | "waiting";
        MqttStatus: {
            /** @description Without the account. */
            url: string;
            topic: string;
            state: components["schemas"]["MqttState"];
            /** @description Why the last try failed or the last connection ended, or what the broker has refused. */
            error?: string | null;
            has_password: boolean;
            /**
             * Format: int64
             * @description Those that were taken, also from Home Assistant.
             */
            commands: number;
        };
        MultiSyncConfig: {
            /** @default off */
            role?: components["schemas"]["Role"];
            /** @default 0.0.0.0:32320 */
            listen?: string;
            /**
             * @description Joins FPP's multicast group, and as a leader sends to it.
             * @default true
             */
            multicast?: boolean;
            /**
             * @description Addresses, with or without a port, that a leader also sends to.
             * @default []
             */
            remotes?: string[];
            /**
             * Format: int32
             * @description A follower's light is this much later than the leader's, or earlier if it is negative.
             * @default 0
             */
            offset_ms?: number;
        };
        MultiSyncStatus: {
            role: components["schemas"]["Role"];
            /** @description Where it listens, once it does. */
            listen?: string | null;
            /** @description Who a follower last heard from. */
            leader?: string | null;
            /**
             * Format: int64
             * @description Those that were acted on or sent.
             */
            packets: number;
            /**
             * Format: int64
             * @description Those that were malformed, or came too fast.
             */
            dropped: number;
            error?: string | null;
        };
        /** @enum {string} */
        NamedPalette: "rainbow" | "party" | "neon" | "pastel" | "sunset" | "fire" | "ember" | "amber" | "forest" | "aurora" | "ocean" | "ice" | "white" | "candy" | "festive";
        /**
         * @description What the LEDs do when the server stops.
         * @enum {string}
         */
        OnExit: "hold" | "blackout";
        /**
         * @description What a universe's LEDs do when its last source has gone.
         * @enum {string}
         */
        OnLoss: "hold" | "blackout" | "full" | "scene";
        OscConfig: {
            /** @default false */
            enabled?: boolean;
            /** @default 0.0.0.0:8000 */
            listen?: string;
        };
        OscStatus: {
            listen: string;
            /** @description Why it is not listening. */
            error?: string | null;
            /**
             * Format: int64
             * @description Those for a trigger's address.
             */
            messages: number;
            /** @description Messages for no trigger, and datagrams that could not be read, by reason. */
            dropped: {
                [key: string]: number;
            };
            /** @description The address of the last message for no trigger. */
            last_unmatched?: string | null;
        };
        /** @description A bus's limits as it is wired, and as it could be. */
        Outlook: {
            capacity: components["schemas"]["Capacity"];
            alternatives: components["schemas"]["Alternative"][];
        };
        OutputConfig: {
            /**
             * @description The scene that each chip shows until a console speaks to it.
             * @default null
             */
            startup_scene?: string | null;
            /** @default null */
            on_exit?: components["schemas"]["OnExit"] | null;
            /**
             * Format: int32
             * @description A console's frame is due this long after it arrives, so that it can be written ahead.
             * @default 0
             */
            delay_ms?: number;
        };
        /** @description Packets that met one of the limits. */
        Overflow: {
            /** Format: int64 */
            sources: number;
            /** Format: int64 */
            unpatched: number;
            /** Format: int64 */
            sync_groups: number;
            /** Format: int64 */
            announcements: number;
        };
        /** @description A wire's recent pace. Only frames that changed something on it count. */
        Pace: {
            /** Format: double */
            fps: number;
            /**
             * Format: double
             * @description The share of its time, from 0 to 1, that the wire spends on frames.
             */
            load: number;
            /**
             * Format: double
             * @description From a frame's last packet to its last SHOW, on average.
             */
            latency_ms: number;
            /**
             * Format: double
             * @description From when a frame was due to its last SHOW, on average. An early one counts as on time.
             */
            lateness_ms: number;
            /** Format: int64 */
            frames: number;
            /**
             * Format: int64
             * @description Frames that a newer one replaced before the wire was free.
             */
            frames_skipped: number;
            /**
             * Format: int32
             * @description The clock, as worked out from how long writes take.
             */
            measured_hz?: number | null;
            /**
             * Format: double
             * @description How long the chips hold the clock after each byte.
             */
            stretch_us: number;
            /**
             * Format: int32
             * @description What the adapter adds to each transfer.
             */
            call_overhead_us: number;
        };
        /** @description A palette's name, or 1 to 16 colours of your own. */
        Palette: components["schemas"]["NamedPalette"] | number[][];
        PaletteInfo: {
            name: components["schemas"]["NamedPalette"];
            /** @description The first and the last level of a fixture's palette channel that select it. */
            dmx: number[];
            colors: number[][];
        };
        /** @description Equal panels, and the order in which the wiring goes through them. */
        PanelsConfig: {
            across?: number;
            down?: number;
            start?: components["schemas"]["Corner"];
            runs?: components["schemas"]["Runs"];
            zigzag?: boolean;
        };
        PatchConfig: {
            chip?: string | null;
            /** @description In place of `chip`. Its pixels are then the zone's cells, row by row from the top left. */
            zone?: string | null;
            universe?: components["schemas"]["Universe"];
            channel?: number;
            first_pixel?: number;
            /** @description By default, to the chip's last. */
            pixels?: number | null;
            /** @description By default, the whole pixels that fit. 512 lets a pixel straddle two universes. */
            channels_per_universe?: number | null;
            /**
             * Format: int32
             * @description 8, or 16 for two slots a colour, coarse first.
             */
            depth?: number;
            reverse?: boolean;
            /** @description LEDs lit by one of the console's pixels. */
            group?: number;
            /** @description Every second run of this many LEDs is reversed. */
            zigzag?: number | null;
            /** @description Takes RGB for RGBW LEDs. White gets the least of the three, which each then loses. */
            derive_white?: boolean;
        };
        /**
         * @description The first five are for testing an installation. `GET /api/v1/effects` describes the others.
         * @enum {string}
         */
        Pattern: "color_order" | "chase" | "counter" | "universes" | "corners" | "rainbow" | "comet" | "twinkle" | "wipe" | "pulse" | "gradient" | "cycle" | "waves" | "plasma" | "clouds" | "aurora" | "rings" | "spiral" | "bands" | "marquee" | "scanner" | "sweep" | "dissolve" | "fire" | "candle" | "sparkle" | "rain" | "meteors" | "snow" | "fireflies" | "bounce" | "ripples" | "fireworks" | "text";
        Places: components["schemas"]["ShapeInfo"] & {
            /** @description In wiring order, each pixel's x and y from the top left, or null for one that has no place. */
            places: (number[] | null)[];
        };
        /**
         * @description A `sequence` or a `playlist`. With neither, what is paused goes on.
         * @example {
         *       "sequence": "carol",
         *       "from_seconds": 0,
         *       "loop": false
         *     }
         */
        Play: {
            sequence?: string | null;
            playlist?: string | null;
            /**
             * Format: double
             * @description In the sequence, or in a playlist's first item.
             */
            from_seconds?: number | null;
            /** @description By default a playlist's own, and else not. */
            loop?: boolean | null;
            /**
             * Format: date-time
             * @description When it starts. If that has passed, it joins in where it would be by now.
             */
            at?: string | null;
        };
        PlayerConfig: {
            /**
             * Format: int32
             * @description A sequence's channels before the first patch's first.
             * @default 0
             */
            base_offset?: number;
        };
        /** @enum {string} */
        PlayerState: "stopped" | "playing" | "paused";
        PlayerStatus: {
            state: components["schemas"]["PlayerState"];
            sequence?: string | null;
            scene?: string | null;
            playlist?: string | null;
            /** @description In the playlist, from 1. */
            item?: number | null;
            /**
             * Format: double
             * @description The point in the sequence or scene that is due on the LEDs.
             */
            position_seconds: number;
            /**
             * Format: double
             * @description A scene from the timetable has none.
             */
            length_seconds?: number | null;
            loop: boolean;
            started_by?: components["schemas"]["StartedBy"] | null;
            covered_by: components["schemas"]["Cover"][];
            warnings: string[];
        };
        PlaylistConfig: {
            name: string;
            items: components["schemas"]["PlaylistItemConfig"][];
            /** @description Starts over at its end, unless the command to play says otherwise. */
            loop?: boolean;
            /** @description Takes another order each time round. */
            shuffle?: boolean;
            /**
             * Format: double
             * @description From one item into the next.
             */
            fade_seconds?: number;
        };
        /** @description A `sequence` or a `scene`. */
        PlaylistItemConfig: {
            sequence?: string | null;
            scene?: string | null;
            /**
             * Format: double
             * @description How long a scene stays, or where a sequence is cut off.
             */
            seconds?: number | null;
            /**
             * Format: double
             * @description Into this item, in place of the playlist's.
             */
            fade_seconds?: number | null;
        };
        /**
         * @description RFC 9457.
         * @example {
         *       "title": "Unprocessable Entity",
         *       "status": 422,
         *       "detail": "brightness: 2 is out of range; use a value from 0 to 1",
         *       "errors": [
         *         {
         *           "field": "brightness",
         *           "cause": "2 is out of range",
         *           "remedy": "use a value from 0 to 1"
         *         }
         *       ]
         *     }
         */
        Problem: {
            title: string;
            /** Format: int32 */
            status: number;
            detail: string;
            errors?: components["schemas"]["FieldError"][];
        };
        /**
         * @description A way for consoles to send levels.
         * @enum {string}
         */
        Protocol: "artnet" | "sacn" | "ddp";
        /**
         * @description What consoles may do by RDM. `read` allows discovery, GET and identify.
         * @enum {string}
         */
        RdmAccess: "off" | "read" | "write";
        /**
         * @example {
         *       "fade_seconds": 2
         *     }
         */
        Recall: {
            /** Format: date-time */
            at?: string | null;
            /** Format: double */
            fade_seconds?: number | null;
        };
        /**
         * @example {
         *       "name": "take",
         *       "wait": true
         *     }
         */
        Record: {
            /** @description Of the sequence that it becomes. */
            name: string;
            /** @description Starts with the first packet, if no console is live yet. */
            wait?: boolean;
            /** @description Lets it take the place of a sequence of that name. */
            replace?: boolean;
            /**
             * Format: int32
             * @description The time of a frame, 25 by default.
             */
            step_ms?: number | null;
            /**
             * Format: double
             * @description It stops by itself after this long, an hour by default.
             */
            max_seconds?: number | null;
        };
        /** @enum {string} */
        RecorderState: "stopped" | "waiting" | "recording";
        /** @description Once it has stopped, of the last recording. */
        RecorderStatus: {
            state: components["schemas"]["RecorderState"];
            name?: string | null;
            /** Format: double */
            seconds: number;
            /** Format: int64 */
            bytes: number;
            /** @description Why it stopped by itself. What was recorded until then can be played. */
            error?: string | null;
        };
        RehearsalAlternative: components["schemas"]["RehearsalScore"] & {
            /** @description In words. */
            change: string;
        };
        RehearsalPassage: components["schemas"]["RehearsalScore"] & {
            /** Format: double */
            from_seconds: number;
            /** Format: double */
            to_seconds: number;
        };
        RehearsalReport: {
            /** Format: double */
            seconds: number;
            /** Format: double */
            interval_seconds: number;
            /** @description That the sequence's channels are not the patch's. */
            warning?: string | null;
            buses: components["schemas"]["RehearsedBus"][];
            worst_passage?: components["schemas"]["RehearsalPassage"] | null;
            /** @description Other wirings and settings that do better there. */
            alternatives: components["schemas"]["RehearsalAlternative"][];
        };
        /**
         * @example {
         *       "sequence": "carol"
         *     }
         */
        RehearsalRequest: {
            sequence: string;
            /** @description Adds 100 µs to each transfer and 2 µs to each byte, as a real board may. */
            realistic?: boolean;
        };
        RehearsalScore: {
            /**
             * Format: double
             * @description Different pictures a second, on the chip that showed most.
             */
            fps: number;
            /**
             * Format: double
             * @description The same in the show itself.
             */
            show_fps: number;
            /**
             * Format: double
             * @description The root mean square difference between what was lit and what was due, from 0 to 255.
             */
            error: number;
        };
        RehearsalStatus: {
            sequence: string;
            /**
             * Format: double
             * @description From 0 to 1.
             */
            progress: number;
            report?: components["schemas"]["RehearsalReport"] | null;
            error?: string | null;
        };
        RehearsedBus: components["schemas"]["RehearsalScore"] & {
            name: string;
            /** @description Up to three, the worst first. None if it keeps up throughout. */
            worst_passages: components["schemas"]["RehearsalPassage"][];
            /** @description One for each `interval_seconds`. */
            timeline: components["schemas"]["RehearsalScore"][];
        };
        /**
         * @description A board's part in MultiSync.
         * @enum {string}
         */
        Role: "off" | "follow" | "lead";
        /**
         * @description What the wiring runs along.
         * @enum {string}
         */
        Runs: "rows" | "columns";
        SacnConfig: {
            /** @default true */
            enabled?: boolean;
            /**
             * @description `[::]:5568` takes IPv6 as well as IPv4.
             * @default 0.0.0.0:5568
             */
            listen?: string;
            /**
             * @description Joins each universe's multicast group.
             * @default true
             */
            multicast?: boolean;
            /**
             * @description The one network interface on which to join. By default, all that `listen` covers.
             * @default null
             */
            interface?: string | null;
            /**
             * @description Keeps a new source's levels back for up to 1.5 s, until its per-address priorities come.
             * @default false
             */
            await_priorities?: boolean;
        };
        /**
         * @description A configured bus by its name, or any I2C device.
         * @example {
         *       "bus": "main"
         *     }
         * @example {
         *       "device": "/dev/i2c-1"
         *     }
         */
        Scan: {
            bus?: string | null;
            device?: string | null;
            /** @description Asks every device at a strip's address for its ID, which some other devices take for a write. */
            ask_id?: boolean;
        };
        SceneInfo: {
            name: string;
            chips: string[];
            /** @description Those that it keeps running, if any. */
            effects?: components["schemas"]["Pattern"][];
        };
        /**
         * @description What a bus gives up when its wire is too slow: frames, or exactness.
         * @enum {string}
         */
        Schedule: "exact" | "adaptive";
        Scheduled: {
            /** Format: date-time */
            at: string;
            /** @description In words. */
            command: string;
        };
        /** @description Text that stays out of debug output. */
        Secret: string;
        /**
         * @example {
         *       "position_seconds": 30
         *     }
         */
        Seek: {
            /**
             * Format: double
             * @description In the item that is playing.
             */
            position_seconds: number;
        };
        SelfTestProgress: {
            chip: string;
            /** @description Its place among the `chips`, counted from 1. */
            number: number;
            chips: number;
            /** @description What the chip should look like at this moment, if it is showing a picture. */
            look_for?: string | null;
        };
        SelfTestReport: {
            /** @description Every chip has passed. */
            passed: boolean;
            version: string;
            /** @description The kernel's release and the processor. */
            system: string;
            chips: components["schemas"]["ChipReport"][];
            buses: components["schemas"]["BusReport"][];
        };
        /**
         * @example {
         *       "visible": false
         *     }
         */
        SelfTestRequest: {
            /** @description Also shows the pictures that only eyes can judge, for some seconds on each chip. */
            visible?: boolean;
        };
        SequenceInfo: {
            name: string;
            /** Format: int64 */
            bytes: number;
            /** @description Like `2.0`. */
            version: string;
            /** @description `none`, `zstd` or `zlib`. */
            compression: string;
            /** @description Up to the last one that it has. */
            channels: number;
            /** Format: int32 */
            frames: number;
            /** Format: int64 */
            step_ms: number;
            /** Format: double */
            seconds: number;
            /** @description The sound that it was made for. */
            media?: string | null;
            /** @description That its channels are not the patch's. */
            warning?: string | null;
            /** @description Why a file that was copied in cannot be played. */
            error?: string | null;
        };
        /** @description In steps from one pixel to the next. */
        ShapeInfo: {
            kind: components["schemas"]["ShapeKind"];
            pixels: number;
            width: number;
            height: number;
            /** @description What a patch sends pixels for. */
            cells: number;
        };
        /** @enum {string} */
        ShapeKind: "line" | "grid" | "points";
        /**
         * @description A `grid`, or a stored `layout` with its `model` if it has several.
         * @example {
         *       "grid": {
         *         "width": 4,
         *         "height": 2,
         *         "zigzag": true
         *       }
         *     }
         */
        ShapeRequest: {
            grid?: components["schemas"]["GridConfig"] | null;
            layout?: string | null;
            model?: string | null;
        };
        /** @description One patch, as it is typed into a console. Everything counts from 1. */
        SheetRow: {
            /** @description The name of the chip, or of the zone. */
            chip: string;
            /** @description For a zone's patch, whose pixels are the zone's cells. */
            zone?: string | null;
            first_pixel: number;
            last_pixel: number;
            /** @description Fewer than the chip's where LEDs are grouped. */
            console_pixels: number;
            /** @description What the console sends for each pixel, like `RGB` or `W 16-bit`. */
            format: string;
            universe: components["schemas"]["Universe"];
            channel: number;
            last_universe: components["schemas"]["Universe"];
            last_channel: number;
            channels_per_universe: number;
            channels: number;
            /** @description The DDP offset of its first channel, counted from 0. */
            ddp_offset: number;
        };
        SimChip: {
            model: components["schemas"]["ModelName"];
            address: components["schemas"]["Address"];
        };
        SiteConfig: {
            /**
             * Format: double
             * @description In degrees, negative in the south.
             * @default null
             */
            latitude?: number | null;
            /**
             * Format: double
             * @description In degrees, negative in the west.
             * @default null
             */
            longitude?: number | null;
            /**
             * @description Like `Europe/Berlin`. By default the system's.
             * @default null
             */
            time_zone?: string | null;
        };
        SourceStatus: {
            /** @description As the sender gives it. Only sACN has names. */
            name: string;
            address: string;
            protocol: components["schemas"]["Protocol"];
            /** Format: int32 */
            priority: number;
            per_address_priority: boolean;
            /**
             * Format: double
             * @description Packets a second.
             */
            rate: number;
            /**
             * Format: int64
             * @description Gaps in its sequence numbers, if those step evenly.
             */
            packets_lost: number;
            /** @description Some slot follows it. */
            winning: boolean;
            /** @description Its newest levels are waiting for a sync. */
            awaiting_sync: boolean;
            /** @description It is new, and `await_priorities` keeps it out of the merge for now. */
            awaiting_priorities: boolean;
            /** @description Channels in its last packet. */
            channels: number;
            /** @description The highest of those that is not at zero, or 0. */
            highest_lit_channel: number;
        };
        Sources: {
            /** @description Every patched universe. */
            universes: components["schemas"]["UniverseStatus"][];
            unpatched: components["schemas"]["Unpatched"][];
            announcements: components["schemas"]["Announcement"][];
            /** @description Likely reasons for a dark or shifted strip. */
            hints: components["schemas"]["Hint"][];
            over_limits: components["schemas"]["Overflow"];
        };
        /** @enum {string} */
        StartedBy: "user" | "timetable" | "leader";
        Status: components["schemas"]["Sources"] & {
            version: string;
            config: components["schemas"]["ConfigStatus"];
            master: components["schemas"]["Master"];
            /**
             * Format: double
             * @description Above this master brightness, current limits keep the present picture from getting brighter.
             */
            master_limited_above?: number | null;
            /** @description The scene last recalled, until manual control changes. */
            scene?: string | null;
            scenes: components["schemas"]["SceneInfo"][];
            /** @description What is wrong with the machine or the wiring, each with its remedy. */
            warnings: string[];
            chips: components["schemas"]["ChipStatus"][];
            zones: components["schemas"]["ZoneStatus"][];
            supplies: components["schemas"]["SupplyStatus"][];
            fixtures: components["schemas"]["FixtureStatus"][];
            /** @description In the config's order. */
            triggers: components["schemas"]["TriggerStatus"][];
            osc?: components["schemas"]["OscStatus"] | null;
            mqtt?: components["schemas"]["MqttStatus"] | null;
            /** @description The commands that wait for their `at`. */
            scheduled: components["schemas"]["Scheduled"][];
            buses: components["schemas"]["BusStatus"][];
            delay: components["schemas"]["DelayStatus"];
            player: components["schemas"]["PlayerStatus"];
            recorder: components["schemas"]["RecorderStatus"];
            multisync: components["schemas"]["MultiSyncStatus"];
            inputs: components["schemas"]["InputStatus"][];
            selftest?: components["schemas"]["SelfTestProgress"] | null;
        };
        SupplyConfig: {
            name: string;
            /**
             * Format: int32
             * @description Its chips are dimmed alike, so that together they draw no more.
             */
            max_milliamps: number;
            chips: string[];
        };
        /** @description Currents are estimates for the picture that is to show. */
        SupplyStatus: {
            name: string;
            chips: string[];
            /** Format: int32 */
            milliamps: number;
            /**
             * Format: int32
             * @description What its chips would draw if it did not dim them.
             */
            wanted_milliamps: number;
            /** Format: int32 */
            max_milliamps: number;
            /**
             * Format: double
             * @description `milliamps` as a share of `max_milliamps`.
             */
            load: number;
            /** @description Its chips are dimmed to fit. */
            limited: boolean;
        };
        /** @description It plays a `playlist`, a `sequence` or a `scene`. Where rows overlap, the earlier one wins. */
        TimetableConfig: {
            /** @description Like `18:30`, or `sunrise`, `sunset`, `dawn` or `dusk` with an optional offset like `-0:30`. */
            from: string;
            to: string;
            playlist?: string | null;
            sequence?: string | null;
            scene?: string | null;
            /** @description On which it starts, like `mon`. By default all. */
            days?: string[] | null;
            /** @description Like `2027-12-01`, or `12-01` for every year. */
            first_date?: string | null;
            last_date?: string | null;
            /** @description Plays it once, and not over and over until the window ends. */
            once?: boolean;
        };
        /** @description It has one of `universe` with `channel`, `osc`, and `art_trigger`. */
        TriggerConfig: {
            universe?: components["schemas"]["Universe"] | null;
            channel?: number | null;
            /**
             * Format: int32
             * @description The lowest level that fires it, by default 128, or 0 where `to` is below that.
             */
            from?: number | null;
            /**
             * Format: int32
             * @description The highest, 255 by default.
             */
            to?: number | null;
            /** @description An address, like `/go`. */
            osc?: string | null;
            /** @description The OSC message's number, from 0 to 1, is the `brightness` of a `master` or `zone` command. */
            fader?: boolean;
            /** @description The key and the subkey. */
            art_trigger?: number[] | null;
            /** @description As on the WebSocket. It may change light or playback. */
            command: {
                [key: string]: unknown;
            };
        };
        TriggerStatus: {
            /**
             * Format: int64
             * @description Times that it has run since the start, or since it was changed.
             */
            fired: number;
            /** @description Why its command failed the last time. */
            error?: string | null;
        };
        /**
         * Format: int32
         * @description A DMX universe, by its number on the wire.
         */
        Universe: number;
        UniverseLevels: components["schemas"]["UniverseStatus"] & {
            /** @description The 512 channels after merging. They hold when the last source goes. */
            levels: number[];
        };
        UniverseStatus: {
            universe: components["schemas"]["Universe"];
            /** @description It had a source, and has none now. */
            lost: boolean;
            sources: components["schemas"]["SourceStatus"][];
        };
        /** @description A universe that arrives and that no patch reads. */
        Unpatched: {
            universe: components["schemas"]["Universe"];
            protocol: components["schemas"]["Protocol"];
            address: string;
            name: string;
        };
        /** @description A picture that tells whether something inferred about a chip holds. */
        VisibleCheck: {
            /** @description Its line under "What is inferred" in the manual's hardware page. */
            inferred: string;
            /** @description What is seen if that holds. */
            look_for: string;
            /** @description The setting that mends it if not. */
            otherwise: string;
            /** @description `null` where only eyes can tell. */
            holds?: boolean | null;
        };
        WindowInfo: {
            /** @description In RFC 3339, with the site's offset. */
            start: string;
            end: string;
            /** @description The day that it belongs to. */
            date: string;
            /** @description Of the timetable, from 1. */
            row: number;
            playlist?: string | null;
            sequence?: string | null;
            scene?: string | null;
        };
        ZoneConfig: {
            name: string;
            /** @description In wiring order. */
            parts: components["schemas"]["ZonePartConfig"][];
            grid?: components["schemas"]["GridConfig"] | null;
            /** @description In place of `grid`, a file in the state folder's `layouts`. */
            layout?: string | null;
            /** @description The one to take from a file that has several. */
            model?: string | null;
        };
        ZonePartConfig: {
            chip: string;
            first_pixel?: number;
            /** @description By default, to the chip's last. */
            pixels?: number | null;
            /** @description The zone runs through them from the last to the first. */
            reverse?: boolean;
        };
        ZonePartStatus: {
            chip: string;
            first_pixel: number;
            pixels: number;
            reverse: boolean;
        };
        ZoneStatus: components["schemas"]["ShapeInfo"] & {
            name: string;
            /** @description In wiring order. */
            parts: components["schemas"]["ZonePartStatus"][];
            /**
             * Format: int32
             * @description It changes when the pixels' places do.
             */
            places_checksum: number;
            /**
             * Format: double
             * @description Its dimmer, from 0 to 1.
             */
            brightness: number;
            control: components["schemas"]["Control"];
            pattern?: components["schemas"]["Pattern"] | null;
            identifying: boolean;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    status: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Its state */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Status"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sources: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The sources' part of the status */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Sources"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    universe: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example 1 */
                number: number;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Its sources and channels */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UniverseLevels"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    pixels: {
        parameters: {
            query?: {
                /** @description 8 by default, or 16 for levels up to 65535. */
                depth?: number;
            };
            header?: never;
            path: {
                /** @example roof */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description After the master, gamma and the power limit */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ChipPixels"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    master: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Master"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    set_master: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MasterChange"];
            };
        };
        responses: {
            /** @description As it is now */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["MasterReply"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    take_chip: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example roof */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Manual"];
            };
        };
        responses: {
            /** @description Taken */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    release_chip: {
        parameters: {
            query?: {
                first_pixel?: number;
                /** @description By default, to the last. */
                count?: number;
                fade_seconds?: number;
            };
            header?: never;
            path: {
                /** @example roof */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Given back */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    take_all: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Manual"];
            };
        };
        responses: {
            /** @description Taken */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    release_all: {
        parameters: {
            query?: {
                first_pixel?: number;
                /** @description By default, to the last. */
                count?: number;
                fade_seconds?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Given back */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    identify: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example roof */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["Identify"] | null;
            };
        };
        responses: {
            /** @description Blinking */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    scenes: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description By name */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SceneInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    capture_scene: {
        parameters: {
            query?: {
                /** @description Has the effects that are running run in the scene too. By default it is a still. */
                keep_effects?: boolean;
            };
            header?: never;
            path: {
                /** @example Evening */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Stored */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SceneInfo"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    delete_scene: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example Evening */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    recall_scene: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example Evening */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["Recall"] | null;
            };
        };
        responses: {
            /** @description Waiting for its time */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Scheduled"];
                };
            };
            /** @description Showing or fading in */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    zones: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description In the config's order */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ZoneStatus"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    zone: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ZoneStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    dim_zone: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["DimmerChange"];
            };
        };
        responses: {
            /** @description As it is now */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DimmerReply"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    places: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Its shape */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Places"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    take_zone: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Manual"];
            };
        };
        responses: {
            /** @description Taken */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    release_zone: {
        parameters: {
            query?: {
                first_pixel?: number;
                /** @description By default, to the last. */
                count?: number;
                fade_seconds?: number;
            };
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Given back */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    identify_zone: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example wall */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["Identify"] | null;
            };
        };
        responses: {
            /** @description Blinking */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    layouts: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description By name */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LayoutInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    layout: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example star.xmodel */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it was stored */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": components["schemas"]["Binary"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    put_layout: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example star.xmodel */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": components["schemas"]["Binary"];
            };
        };
        responses: {
            /** @description Stored */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LayoutInfo"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    delete_layout: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example star.xmodel */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    layout_models: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example xlights_rgbeffects.xml */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description None for another kind of file */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LayoutModel"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    shape: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ShapeRequest"];
            };
        };
        responses: {
            /** @description Where its pixels are */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Places"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    effects: {
        parameters: {
            query?: {
                /** @description By default, every chip. */
                zone?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description With their usual settings */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EffectInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    thumbnail: {
        parameters: {
            query?: {
                /** @description 24 by default. */
                width?: number;
                /** @description 12 by default, and 1 for a line. */
                height?: number;
                palette?: "rainbow" | "party" | "neon" | "pastel" | "sunset" | "fire" | "ember" | "amber" | "forest" | "aurora" | "ocean" | "ice" | "white" | "candy" | "festive";
                text?: string;
            };
            header?: never;
            path: {
                /** @example plasma */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description 60 frames at 15 a second, each row by row with a byte for R, G and B */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": components["schemas"]["Binary"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    palettes: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description All of them */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PaletteInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    fixtures: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description In the config's order */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FixtureStatus"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    learn: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The keys for a trigger */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Learnt"];
                };
            };
            /** @description Nothing came in 20 s */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    mvr: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A zip */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/zip": components["schemas"]["Binary"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    qlc: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Its XML */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/xml": string;
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    player: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlayerStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    play: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Play"];
            };
        };
        responses: {
            /** @description Playing */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlayerStatus"];
                };
            };
            /** @description Waiting for its time */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Scheduled"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    pause: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Paused */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlayerStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    seek: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Seek"];
            };
        };
        responses: {
            /** @description There */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlayerStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    stop: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Stopped */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlayerStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    recorder: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecorderStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    start_recording: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Record"];
            };
        };
        responses: {
            /** @description Recording or waiting */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecorderStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    stop_recording: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is on the disk */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecorderStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    timetable: {
        parameters: {
            query?: {
                /**
                 * @description The first date, by default today's at the site.
                 * @example 2027-03-27
                 */
                from?: string;
                /** @description 7 by default. */
                days?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description In order */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WindowInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    rehearsal: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RehearsalStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    start_rehearsal: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RehearsalRequest"];
            };
        };
        responses: {
            /** @description Begun */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RehearsalStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    cancel_rehearsal: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description There is none */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description All of them */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    adapters: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Configured or not */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdapterInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    scan: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Scan"];
            };
        };
        responses: {
            /** @description By address */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Found"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    diagnose: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example sign */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The broken LEDs */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    /**
                     * @example {
                     *       "open": [
                     *         {
                     *           "sw": 2,
                     *           "cs": 5
                     *         }
                     *       ],
                     *       "short": []
                     *     }
                     */
                    "application/json": components["schemas"]["Diagnosis"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    reset: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example sign */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Set up */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    breathing: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example dial */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The profiles in force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BreathingStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    set_breathing: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example dial */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Breathe"];
            };
        };
        responses: {
            /** @description The profiles in force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BreathingStatus"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    config: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description With its defaults */
            200: {
                headers: {
                    /** @description For `If-Match` */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Config"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    set_config: {
        parameters: {
            query?: never;
            header?: {
                /** @description The ETag of the config that was edited */
                "If-Match"?: string | null;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "bus": [
                 *         {
                 *           "name": "main",
                 *           "device": "sim"
                 *         }
                 *       ],
                 *       "chip": [
                 *         {
                 *           "name": "roof",
                 *           "bus": "main",
                 *           "model": "is3752",
                 *           "address": 18,
                 *           "pixels": 300
                 *         }
                 *       ],
                 *       "patch": [
                 *         {
                 *           "chip": "roof",
                 *           "universe": 1
                 *         }
                 *       ]
                 *     }
                 */
                "application/json": components["schemas"]["Config"];
            };
        };
        responses: {
            /** @description In force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Applied"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    validate: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "bus": [
                 *         {
                 *           "name": "main",
                 *           "device": "sim"
                 *         }
                 *       ],
                 *       "chip": [
                 *         {
                 *           "name": "roof",
                 *           "bus": "main",
                 *           "model": "is3752",
                 *           "address": 18,
                 *           "pixels": 300
                 *         }
                 *       ],
                 *       "patch": [
                 *         {
                 *           "chip": "roof",
                 *           "universe": 1
                 *         }
                 *       ]
                 *     }
                 */
                "application/json": components["schemas"]["Config"];
            };
        };
        responses: {
            /** @description It is sound */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Checked"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    download: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description TOML */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    upload: {
        parameters: {
            query?: never;
            header?: {
                /** @description The ETag of the config that was edited */
                "If-Match"?: string | null;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example [[bus]]
                 *     name = "main"
                 *     device = "sim"
                 */
                "text/plain": string;
            };
        };
        responses: {
            /** @description In force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Applied"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    reload: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description In force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Applied"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    history: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Newest first */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EarlierConfig"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    restore_config: {
        parameters: {
            query?: never;
            header?: {
                /** @description The ETag of the config to be replaced */
                "If-Match"?: string | null;
            };
            path: {
                id: number;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description In force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Applied"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sheet: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A row for each patch */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SheetRow"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sheet_as_csv: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A row for each patch */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    test_connection: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "url": "mqtt://127.0.0.1:1883"
                 *     }
                 */
                "application/json": components["schemas"]["MqttConfig"];
            };
        };
        responses: {
            /** @description How it went */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ConnectionTest"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    metrics: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Text format 0.0.4 */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    open: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Connected */
            101: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    backup: {
        parameters: {
            query?: {
                /** @description Adds the sequences, if all then fits in 256 MiB. */
                sequences?: boolean;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A zip */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/zip": components["schemas"]["Binary"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    restore_backup: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": components["schemas"]["Binary"];
            };
        };
        responses: {
            /** @description In force */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Applied"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sequences: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description By name */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SequenceInfo"][];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sequence: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example carol */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description As it was stored */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": components["schemas"]["Binary"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    put_sequence: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example carol */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": components["schemas"]["Binary"];
            };
        };
        responses: {
            /** @description Stored */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SequenceInfo"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    delete_sequence: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @example carol */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    self_test: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["SelfTestRequest"] | null;
            };
        };
        responses: {
            /** @description Whether or not all have passed */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SelfTestReport"];
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    health: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    /** @example ok */
                    "text/plain": string;
                };
            };
            /** @description What went wrong, and in which field */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
}
