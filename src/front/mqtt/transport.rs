//! The way to the broker. The client would end the connection at a message that is too large, and with a
//! retained one do so for ever. So such a message is cut short on its way in, and then refused like any other.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rumqttc::tokio_rustls::TlsConnector;
use rumqttc::tokio_rustls::rustls::crypto::ring;
use rumqttc::tokio_rustls::rustls::pki_types::pem::PemObject;
use rumqttc::tokio_rustls::rustls::pki_types::{CertificateDer, ServerName};
use rumqttc::tokio_rustls::rustls::{ClientConfig, RootCertStore};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader, DuplexStream};
use tokio::net::TcpStream;

use crate::base::disk;
use crate::config::settings::Broker;

pub const MAX_MESSAGE_BYTES: usize = 256 << 10;
/// With room for the longest topic, so that a message which was cut is still too large.
pub const MAX_PACKET_BYTES: usize = MAX_MESSAGE_BYTES + (65 << 10);
const MAX_CA_BYTES: usize = 1 << 20;
const BUFFER_BYTES: usize = 16 << 10;

fn failure(what: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{what}: {cause}"))
}

pub async fn connect(broker: Broker, ca_file: Option<PathBuf>) -> io::Result<DuplexStream> {
    let addresses = tokio::net::lookup_host((&*broker.host, broker.port)).await;
    let addresses =
        Vec::from_iter(addresses.map_err(|error| failure("its name cannot be looked up", error))?);
    let stream = TcpStream::connect(&addresses[..])
        .await
        .map_err(|error| failure("it cannot be reached", error))?;
    stream.set_nodelay(true)?;
    if !broker.uses_tls {
        return Ok(relayed(stream));
    }
    let roots = tokio::task::spawn_blocking(move || authorities(ca_file.as_deref())).await??;
    #[expect(deprecated, reason = "the other provider is far larger, and harder to cross-compile")]
    let tls = ClientConfig::builder_with_provider(ring::default_provider().into())
        .with_safe_default_protocol_versions()
        .map_err(io::Error::other)?;
    let connector =
        TlsConnector::from(Arc::new(tls.with_root_certificates(roots).with_no_client_auth()));
    let name =
        ServerName::try_from(broker.host).map_err(|error| failure("TLS has failed", error))?;
    let refused = |error| {
        failure(
            "TLS has failed",
            format!("{error}; check the port, the host's name, `ca_file` and the clock"),
        )
    };
    connector.connect(name, stream).await.map(relayed).map_err(refused)
}

fn authorities(ca_file: Option<&Path>) -> io::Result<RootCertStore> {
    let (certificates, lack) = match ca_file {
        Some(path) => {
            // Opening a pipe could wait for ever.
            let open = |file: std::fs::Metadata| {
                if file.is_file() {
                    std::fs::File::open(path)
                } else {
                    Err(io::Error::other("it is not a file"))
                }
            };
            let pem = path
                .metadata()
                .and_then(open)
                .and_then(|file| disk::read_bounded(file, MAX_CA_BYTES));
            let pem =
                pem.map_err(|error| failure(&format!("{} cannot be read", path.display()), error))?;
            (
                CertificateDer::pem_slice_iter(&pem).flatten().collect(),
                "`ca_file` has no certificate in PEM form",
            )
        }
        None => (
            rustls_native_certs::load_native_certs().certs,
            "this system trusts no authority; give `ca_file`",
        ),
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    if roots.is_empty() { Err(io::Error::other(lack)) } else { Ok(roots) }
}

/// When either side ends, so does the other.
fn relayed(broker: impl AsyncRead + AsyncWrite + Send + 'static) -> DuplexStream {
    let (client, ours) = tokio::io::duplex(BUFFER_BYTES);
    let ((mut from_client, to_client), (from_broker, mut to_broker)) =
        (tokio::io::split(ours), tokio::io::split(broker));
    tokio::spawn(async move {
        let (mut from_broker, mut to_client) = (BufReader::new(from_broker), to_client);
        let incoming = async {
            // What the client has last sent is still on its way when it goes.
            if pass_packets(&mut from_broker, &mut to_client, MAX_PACKET_BYTES)
                .await
                .is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
            {
                tokio::time::sleep(std::time::Duration::from_secs(1)).await;
            }
        };
        tokio::select! {
            () = incoming => {}
            _ = tokio::io::copy(&mut from_client, &mut to_broker) => {}
        }
    });
    client
}

/// Passes on up to the `most` bytes of each packet, until there is an error.
pub async fn pass_packets(
    from: &mut (impl AsyncRead + Unpin),
    to: &mut (impl AsyncWrite + Unpin),
    most: usize,
) -> io::Result<()> {
    loop {
        // MQTT 3.1.1, 2.2.3: a length has seven bits in each of up to four bytes, the lowest first.
        let (mut head, mut length) = (vec![from.read_u8().await?], 0);
        for place in 0.. {
            let byte = from.read_u8().await?;
            length |= u64::from(byte & 0x7F) << (7 * place);
            match (byte & 0x80, place) {
                (0, _) => break,
                (_, 3) => return Err(io::ErrorKind::InvalidData.into()),
                _ => {}
            }
        }
        let kept = length.min(most as u64);
        let digits =
            std::iter::successors(Some(kept), |rest| Some(rest >> 7).filter(|rest| *rest > 0));
        head.extend(digits.map(|rest| rest as u8 & 0x7F | if rest > 0x7F { 0x80 } else { 0 }));
        to.write_all(&head).await?;
        tokio::io::copy(&mut from.take(kept), to).await?;
        tokio::io::copy(&mut from.take(length - kept), &mut tokio::io::sink()).await?;
    }
}
